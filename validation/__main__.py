import sys

from validation.rerun import main

try:
    sys.exit(main(sys.argv[1:]))
except KeyboardInterrupt:
    sys.exit("Stopped. Run the same command again to resume")
