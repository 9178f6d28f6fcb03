"""Problems that the user can put right."""


class InputError(Exception):
    """Something given to us cannot be used. The command line exits with 2; the window shows it plainly.

    `file` is the name the user knows (or empty); `cause` and `remedy` are whole sentences.
    """

    def __init__(self, file: str, cause: str, remedy: str) -> None:
        super().__init__(file, cause, remedy)
        self.file, self.cause, self.remedy = file, cause, remedy

    def __str__(self) -> str:
        return f"{self.file}: {self.cause} {self.remedy}" if self.file else f"{self.cause} {self.remedy}"
