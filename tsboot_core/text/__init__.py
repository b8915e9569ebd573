"""Words and dates as people write them, in a file or in a pandas index, and the phrases of messages."""

from tsboot_core.text.phrases import counted, joined, listed
