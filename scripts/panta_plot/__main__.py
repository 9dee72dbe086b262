import sys

from panta_plot.command_line import main

sys.exit(main())
