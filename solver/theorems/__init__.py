"""The results in the paper, one a module. Each builds a network whose cost is proved least."""
