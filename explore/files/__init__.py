"""Users' files: requirements and networks in, networks out. `formats` lists every format."""
