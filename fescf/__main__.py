from fescf.cli import main

main()
