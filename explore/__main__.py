from explore.cli.app import main

main()
