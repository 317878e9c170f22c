-- +goose Up
-- In a run whose engine is 'manual', a trial's number is the design's id, 'running' means that it has
-- been handed out, and the run's status 'paused' that it waits to be told. This is what its user changed afterwards.
CREATE TABLE amendments (
    run_id    INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    design    INTEGER NOT NULL, -- its id, which is never given out again
    variables BLOB NOT NULL,
    kind      TEXT NOT NULL CHECK (kind IN ('corrected', 'given back')),
    detail    TEXT NOT NULL, -- the result before and after, in words and with every digit
    made_at   INTEGER NOT NULL
) STRICT;

CREATE INDEX amendments_by_run ON amendments (run_id);
