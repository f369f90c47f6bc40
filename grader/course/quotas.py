"""How much one student may send, store and keep the server busy."""

MEGABYTE = 1 << 20

FILES_BYTES = 25 * MEGABYTE  # of one hand-in, with its working
REQUEST_BYTES = FILES_BYTES + MEGABYTE  # with the form around them
INSTRUCTOR_REQUEST_BYTES = 1000 * MEGABYTE  # an LMS's zip
ANSWER_FILE_BYTES = 5 * MEGABYTE
TYPED_BYTES = 1 * MEGABYTE
ANSWER_LENGTH = 20_000  # characters
FORM_FIELDS = 5000
WORKING_FILES = 20  # in one hand-in
STORED_BYTES = 200 * MEGABYTE  # of one student's hand-ins to one assignment

REQUESTS_A_MINUTE = 300  # of each kind
JOB_SECONDS = 15  # to read a file, or to check or mark one student
WAITING_REQUESTS = 32  # of one student, which take their turns

TOO_LARGE = (
    f"That is too large. The limit is {FILES_BYTES // MEGABYTE} MB for all the files of one hand-in, and "
    f"{TYPED_BYTES // MEGABYTE} MB for typed answers. Send fewer or smaller photos."
)
