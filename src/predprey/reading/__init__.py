"""From a file of counts to a table, with a remark on all that was taken or left out."""
