import sys

from troth_tryton.command import main

sys.exit(main())
