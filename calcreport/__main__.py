from calcreport.cli import main

main()
