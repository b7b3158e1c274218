import sys

from diligent.cli import main

sys.exit(main())
