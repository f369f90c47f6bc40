-- Times are seconds since 1970. An assignment is named by the id in its file.

CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);

CREATE TABLE people (
    number INTEGER PRIMARY KEY,  -- stays the same when a roster spells the id another way
    role TEXT NOT NULL CHECK (role IN ('instructor', 'student')),
    -- listed: on the roster. added: let in without being on it. removed: taken off it, and locked out.
    standing TEXT NOT NULL CHECK (standing IN ('listed', 'added', 'removed')),
    token TEXT NOT NULL,
    token_digest TEXT NOT NULL UNIQUE,
    id TEXT NOT NULL,
    details TEXT NOT NULL,  -- JSON: the name, the e-mail address and whatever else the roster says
    UNIQUE (role, id)
);

CREATE TABLE sessions (
    digest TEXT PRIMARY KEY,  -- of the cookie
    person INTEGER NOT NULL REFERENCES people,
    expires REAL NOT NULL
);
CREATE INDEX sessions_by_person ON sessions (person, expires);

-- The last version of each assignment file that validated, with its problems.
CREATE TABLE last_good (file TEXT PRIMARY KEY, documents TEXT NOT NULL);

CREATE TABLE drafts (
    assignment TEXT NOT NULL,
    person INTEGER NOT NULL REFERENCES people,
    problem TEXT NOT NULL,
    question TEXT NOT NULL,
    answer TEXT NOT NULL,  -- JSON
    changed REAL NOT NULL,
    checked TEXT,  -- the answer as it was when its problem was last checked
    PRIMARY KEY (assignment, person, problem, question)
) WITHOUT ROWID;

-- A row for each check that was spent.
CREATE TABLE checks (
    assignment TEXT NOT NULL,
    person INTEGER NOT NULL REFERENCES people,
    problem TEXT NOT NULL,
    digest TEXT NOT NULL,  -- of the answers
    time REAL NOT NULL,
    PRIMARY KEY (assignment, person, problem, digest)
) WITHOUT ROWID;

CREATE TABLE hand_ins (
    number INTEGER PRIMARY KEY,
    receipt TEXT NOT NULL UNIQUE,
    assignment TEXT NOT NULL,
    person INTEGER NOT NULL REFERENCES people,
    time REAL NOT NULL,
    answers TEXT NOT NULL  -- JSON: as typed, or as they were read from the file of answers
);
CREATE INDEX hand_ins_by_person ON hand_ins (assignment, person, time);

-- A hand-in has at most one file of answers, and any number of working.
CREATE TABLE files (
    number INTEGER PRIMARY KEY,
    hand_in INTEGER NOT NULL REFERENCES hand_ins,
    kind TEXT NOT NULL CHECK (kind IN ('answers', 'working')),
    name TEXT NOT NULL,
    data BLOB NOT NULL
);
CREATE INDEX files_by_hand_in ON files (hand_in);

CREATE TABLE allowances (
    assignment TEXT NOT NULL,
    person INTEGER NOT NULL REFERENCES people,
    due REAL,
    extra_checks INTEGER NOT NULL,
    PRIMARY KEY (assignment, person)
);

CREATE TABLE releases (assignment TEXT PRIMARY KEY, time REAL NOT NULL);

-- Nonces and other values that may be used once, kept until they would be too old anyway.
CREATE TABLE lti_spent (value TEXT PRIMARY KEY, expires REAL NOT NULL) WITHOUT ROWID;

-- Launches that were sound, but came from a course or deployment that lti.yaml does not list.
CREATE TABLE lti_refusals (
    number INTEGER PRIMARY KEY AUTOINCREMENT,  -- never reused, since a page may still offer to allow it
    issuer TEXT NOT NULL,
    client_id TEXT NOT NULL,
    deployment TEXT NOT NULL,
    context TEXT NOT NULL,
    title TEXT NOT NULL,
    who TEXT NOT NULL,
    time REAL NOT NULL,
    UNIQUE (issuer, client_id, deployment, context)
);

-- What launches have told of each course in an LMS.
CREATE TABLE lti_contexts (
    number INTEGER PRIMARY KEY,
    issuer TEXT NOT NULL,
    client_id TEXT NOT NULL,
    context TEXT NOT NULL,
    title TEXT NOT NULL DEFAULT '',
    members_url TEXT NOT NULL DEFAULT '',
    line_items_url TEXT NOT NULL DEFAULT '',
    scopes TEXT NOT NULL DEFAULT '',  -- with spaces between, as are the origins
    origins TEXT NOT NULL DEFAULT '',
    UNIQUE (issuer, client_id, context)
);

CREATE TABLE lti_members (
    context INTEGER NOT NULL REFERENCES lti_contexts,
    sub TEXT NOT NULL,
    person INTEGER NOT NULL REFERENCES people,
    launched REAL NOT NULL,  -- when last; 0 for one who was only in the class list
    PRIMARY KEY (sub, context)
) WITHOUT ROWID;

-- Gradebook columns.
CREATE TABLE lti_line_items (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    context INTEGER NOT NULL REFERENCES lti_contexts,
    assignment TEXT NOT NULL,
    url TEXT,  -- NULL until the column has been found or made
    link_id TEXT NOT NULL,
    title TEXT NOT NULL,
    UNIQUE (context, url)
);

-- What was last sent to each cell of a gradebook. Whatever differs from it is still to be sent.
CREATE TABLE lti_scores (
    line_item INTEGER NOT NULL REFERENCES lti_line_items ON DELETE CASCADE,
    sub TEXT NOT NULL,
    accepted TEXT NOT NULL,  -- JSON: the score, or null while it is not known what the LMS has
    replaceable TEXT NOT NULL,  -- JSON: marks, as shares, that may be in the cell and are ours to overwrite
    stamp REAL NOT NULL,  -- of the last try
    confirmed INTEGER NOT NULL,  -- whether the gradebook showed no other mark afterwards
    PRIMARY KEY (line_item, sub)
) WITHOUT ROWID;

-- Who has been shown their numbers, on a problem's page or in the workbook. They may be working on paper.
CREATE TABLE openings (
    assignment TEXT NOT NULL,
    person INTEGER NOT NULL REFERENCES people,
    PRIMARY KEY (assignment, person)
) WITHOUT ROWID;

-- The instructor's decisions. Rows are only ever added: to undo one is to add another.
CREATE TABLE decisions (
    number INTEGER PRIMARY KEY,
    assignment TEXT NOT NULL,
    time REAL NOT NULL,
    author TEXT NOT NULL,
    summary TEXT NOT NULL,
    override_rows TEXT NOT NULL,  -- JSON: rows of the overrides sheet
    dismisses TEXT NOT NULL,  -- the key of an item of the review queue, or empty
    undoes INTEGER REFERENCES decisions
);
CREATE INDEX decisions_by_assignment ON decisions (assignment);

-- What the instructor brought in at one time. It counts only once all its files are stored, and it has a time.
CREATE TABLE batches (number INTEGER PRIMARY KEY AUTOINCREMENT, assignment TEXT NOT NULL, name TEXT NOT NULL, time REAL);

CREATE TABLE brought_files (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    batch INTEGER NOT NULL REFERENCES batches ON DELETE CASCADE,
    name TEXT NOT NULL,  -- its path within its zip
    digest TEXT NOT NULL,
    media_type TEXT,  -- of a photo or a PDF
    refusal TEXT NOT NULL,  -- why it could not be unpacked, or empty
    data BLOB NOT NULL
);
CREATE INDEX brought_files_by_batch ON brought_files (batch);

-- An LMS's export for one assignment, used in place of the course's roster.
CREATE TABLE lms_exports (
    assignment TEXT NOT NULL,
    purpose TEXT NOT NULL CHECK (purpose IN ('files', 'return')),
    name TEXT NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (assignment, purpose)
);

-- A row for each time that an edit made the class be marked again.
CREATE TABLE remarkings (assignment TEXT NOT NULL, time REAL NOT NULL, changes TEXT NOT NULL);
