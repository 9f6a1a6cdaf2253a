// What the files of the runtime share.
