openapi: 3.0.3
info:
  title: Hullfront
  version: "1"
  description: >-
    Multi-objective design optimisation. On loopback no token is needed unless the server was given one.
    A read-only token allows every GET, and the POSTs that only check.
  license: {name: MIT}
servers:
  - url: /api/v1
security:
  - {}
  - token: []

paths:
  /openapi.yaml:
    get:
      summary: This description
      responses:
        "200": {$ref: "#/components/responses/File"}
  /methods:
    get:
      summary: The methods with their settings; the first is the default
      responses:
        "200":
          description: The methods
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Method"}}}}

  /problems:
    get:
      summary: Saved problems, those in the problem folder, and the built-in ones
      responses:
        "200":
          description: A summary of each
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/ProblemSummary"}}}}
    post:
      summary: Save a problem
      requestBody: {$ref: "#/components/requestBodies/ProblemFile"}
      responses:
        "201": {$ref: "#/components/responses/Problem"}
        4XX: {$ref: "#/components/responses/Error"}
  /problems/check:
    post:
      summary: Check a problem without saving it
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: "#/components/schemas/Edit"
                - properties:
                    draft: {type: object, description: "The editor's rows, in place of text"}
                    file: {type: string, format: byte, description: "A file in any encoding, in place of text"}
      responses:
        "200":
          description: The text, its rows, and either the problem or its faults
          content:
            application/json:
              schema:
                type: object
                properties:
                  text: {type: string}
                  draft: {type: object, nullable: true}
                  problem: {type: object, nullable: true}
                  faults: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        4XX: {$ref: "#/components/responses/Error"}
  /problems/hull:
    post:
      summary: What each variable does to an edited problem's hull, with its body plan and areas at both ends of its range
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/Edit"}}}
      responses:
        "200": {description: "A list of variable, low and high", content: {application/json: {schema: {type: array, items: {type: object}}}}}
        4XX: {$ref: "#/components/responses/Error"}
  /problems/try:
    post:
      summary: Evaluate one design; with a solver, this waits for it
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: "#/components/schemas/Edit"
                - {required: [variables], properties: {variables: {type: array, items: {oneOf: [{type: number}, {type: string}]}}}}
      responses:
        "200": {$ref: "#/components/responses/Design"}
        4XX: {$ref: "#/components/responses/Error"}
  /problems/{problem}:
    parameters: [$ref: "#/components/parameters/problem"]
    get:
      summary: One problem
      responses: &problem
        "200": {$ref: "#/components/responses/Problem"}
        4XX: {$ref: "#/components/responses/Error"}
    put:
      summary: Replace a saved problem; its runs keep what they had
      requestBody: {$ref: "#/components/requestBodies/ProblemFile"}
      responses: *problem
    delete:
      summary: Delete a saved problem; its runs stay
      responses: &done
        "204": {description: Done}
        4XX: {$ref: "#/components/responses/Error"}
  /problems/{problem}/problem.toml:
    parameters: [$ref: "#/components/parameters/problem"]
    get:
      summary: The problem file, without any command
      responses: &file
        "200": {$ref: "#/components/responses/File"}
        4XX: {$ref: "#/components/responses/Error"}

  /files:
    post:
      summary: Upload a table or offsets; one that nothing uses is kept for a week
      requestBody: &bytes
        content: {application/octet-stream: {schema: {type: string, format: binary}}}
      responses:
        "201":
          description: The hash by which the file is known
          content: {application/json: {schema: {type: object, properties: {hash: {type: string}}}}}
        4XX: {$ref: "#/components/responses/Error"}
  /files/{hash}:
    parameters: [{name: hash, in: path, required: true, schema: {type: string}}]
    get:
      summary: An uploaded file
      responses: *file
  /offsets:
    get:
      summary: "How an uploaded or built-in hull reads: body_plan, outline, length, beam, reading; or the keys that it lacks"
      parameters:
        - {name: file, in: query, description: An upload's hash, schema: {type: string}}
        - {name: name, in: query, description: The file's name for messages, schema: {type: string}}
        - {name: parent, in: query, description: "Without a file: delft372 or merchant", schema: {type: string}}
        - {name: units, in: query, schema: {type: string, enum: [m, cm, mm, ft, in]}}
        - {name: bow, in: query, schema: {type: string, enum: ["+x", "-x"]}}
        - {name: baseline, in: query, description: In the file's coordinates, schema: {type: number}}
        - {name: table_length, in: query, description: "m, for a table that only numbers its stations", schema: {type: number}}
        - {name: waterline_spacing, in: query, description: "m, for one that only numbers its waterlines", schema: {type: number}}
      responses: &object
        "200": {description: The object that the summary describes, content: {application/json: {schema: {type: object, nullable: true}}}}
        4XX: {$ref: "#/components/responses/Error"}
  /tables/preview:
    post:
      summary: "How an uploaded table reads: columns with their guessed roles, rows, preview, notes, sheets, sheet"
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: *object
  /tables/fit:
    post:
      summary: The problem that surrogates of a table would make, with their cross-validation
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: *problem
  /tables/problem:
    post:
      summary: Save that problem
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses:
        "201": {$ref: "#/components/responses/Problem"}
        4XX: {$ref: "#/components/responses/Error"}
  /tables/run:
    post:
      summary: Store a table's rows as a finished run
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: &newRun
        "201": {$ref: "#/components/responses/Run"}
        4XX: {$ref: "#/components/responses/Error"}

  /runs:
    get:
      summary: Every run, the newest first
      parameters: [{name: signature, in: query, description: Only the runs of problems with this signature, schema: {type: string}}]
      responses:
        "200":
          description: The runs
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Run"}}}}
    post:
      summary: Start a run
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/RunRequest"}}}
      responses: *newRun
  /runs/check:
    post:
      summary: "Check a request against an unsaved problem: settings with their defaults, offers of earlier runs, how many designs are reused, notes, and error and field"
      requestBody:
        content:
          application/json:
            schema: {allOf: [$ref: "#/components/schemas/RunRequest", $ref: "#/components/schemas/Edit"]}
      responses: *object
  /runs/{run}:
    parameters: &run [$ref: "#/components/parameters/run"]
    get:
      summary: A run's terms and progress
      responses: &runState
        "200": {$ref: "#/components/responses/Run"}
        4XX: {$ref: "#/components/responses/Error"}
    patch:
      summary: Change a run's name, pace or workers
      requestBody:
        content: {application/json: {schema: {type: object, properties: {name: {type: string}, pace: {type: number}, workers: {type: integer}}}}}
      responses: *runState
    delete:
      summary: Stop a run, and delete it with all that belongs to it
      responses: *done
  /runs/{run}/pause:
    parameters: *run
    post: {summary: Hold a run after the evaluations in flight, responses: *runState}
  /runs/{run}/step:
    parameters: *run
    post: {summary: Go on to the next iteration and pause there, responses: *runState}
  /runs/{run}/stop:
    parameters: *run
    post: {summary: End a run and keep what it has found, responses: *runState}
  /runs/{run}/resume:
    parameters: *run
    post:
      summary: Carry on with a paused, stopped or failed run, give any run a greater budget, or retry failed designs
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                budget: {type: integer, description: The new total}
                workers: {type: integer}
                retry_failed: {type: boolean, description: "Simulate again every design on which the solver failed, at no cost to the budget"}
                retry: {type: array, items: {type: integer}, description: The same for just these designs}
      responses: *runState
  /runs/{run}/ask:
    parameters: *run
    post:
      summary: Hand out the next designs of a run whose results are told
      requestBody:
        content:
          application/json: {schema: {type: object, properties: {count: {type: integer, minimum: 1, default: 1}}}}
      responses:
        "200":
          description: The designs, which are now pending
          content:
            application/json:
              schema:
                type: object
                required: [designs]
                properties:
                  designs: {type: array, items: {$ref: "#/components/schemas/AskedDesign"}}
                  message: {type: string, description: Why there are fewer than were asked for}
        4XX: {$ref: "#/components/responses/Error"}
  /runs/{run}/tell:
    parameters: *run
    post:
      summary: Store one result or a list of them, all or none. Another result for a known design corrects it.
      parameters: [{$ref: "#/components/parameters/rehearse"}]
      requestBody:
        content:
          application/json:
            schema:
              oneOf:
                - {$ref: "#/components/schemas/Statement"}
                - {type: array, items: {$ref: "#/components/schemas/Statement"}}
      responses: &receipt
        "200": {description: What the results have done, content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        4XX: {$ref: "#/components/responses/Error"}
  /runs/{run}/sheet:
    parameters: *run
    post:
      summary: Store the results in a filled-in sheet, all or none
      parameters:
        - {$ref: "#/components/parameters/rehearse"}
        - {name: name, in: query, description: "The file's, for messages", schema: {type: string}}
        - {name: sheet, in: query, description: Of a workbook, schema: {type: string}}
        - {name: decimal, in: query, schema: {type: string, enum: [point, comma]}}
      requestBody: {content: {"*/*": {schema: {type: string, format: binary}}}}
      responses: *receipt
  /runs/{run}/sheet.{format}:
    parameters:
      - {$ref: "#/components/parameters/run"}
      - {name: format, in: path, required: true, schema: {type: string, enum: [csv, xlsx]}}
    get:
      summary: The pending designs, with an empty column for each output
      parameters: [{$ref: "#/components/parameters/decimal"}]
      responses:
        "200": {$ref: "#/components/responses/File"}
        4XX: {$ref: "#/components/responses/Error"}
  /runs/{run}/rerun:
    parameters: *run
    post: {summary: Start a new run on the same terms, responses: *newRun}
  /runs/{run}/live:
    parameters: *run
    get:
      summary: A websocket that sends a snapshot and then changes, as the manual describes
      responses:
        "101": {description: The feed. It closes with the code 4404 if the run is deleted.}
        4XX: {$ref: "#/components/responses/Error"}
  /runs/{run}/frame:
    parameters: *run
    get:
      summary: The method's state at an earlier moment, by replay; null before its first iteration
      parameters: [{name: at, in: query, required: true, description: A number of evaluations, schema: {type: integer}}]
      responses: *object
  /runs/{run}/drivers:
    parameters: *run
    get:
      summary: Each variable's total Sobol index and main effect on one output, and how far to trust them
      parameters: [{name: output, in: query, required: true, description: "From 1: the objectives, then the constraints", schema: {type: integer}}]
      responses: *object
  /runs/{run}/what-if:
    parameters: *run
    get:
      summary: Predictions, with their 95% bands, of a design near an evaluated one
      parameters: &whatIf
        - {name: design, in: query, required: true, description: The evaluated design, schema: {type: integer}}
        - {name: x, in: query, description: Every variable's value; a label goes by its index from 0, schema: {type: string, example: "0.5,2"}}
      responses: *object
    post: {summary: "The same, and evaluates it outside the run's budget. Ask again while busy", parameters: *whatIf, responses: *object}
  /runs/{run}/why:
    parameters: *run
    get:
      summary: Why a method that divides boxes selected one in an iteration, or did not
      parameters:
        - {name: iteration, in: query, required: true, schema: {type: integer}}
        - {name: box, in: query, description: From 1, schema: {type: integer}}
        - {name: design, in: query, description: The design at the box's centre, schema: {type: integer}}
        - {name: axes, in: query, description: The two objectives to draw, schema: {type: string, example: "1,2"}}
      responses: *object
  /runs/{run}/problem.toml:
    parameters: *run
    get: {summary: The problem as it was when the run started, responses: *file}
  /runs/{run}/{set}.{format}:
    parameters:
      - $ref: "#/components/parameters/run"
      - $ref: "#/components/parameters/set"
      - $ref: "#/components/parameters/format"
    get:
      summary: Export designs, as in front.csv or history.csv
      parameters:
        - $ref: "#/components/parameters/designs"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/quantities"
      responses: *file
  /runs/{run}/study.hullfront:
    parameters: *run
    get: {summary: The whole run as a study file, responses: *file}
  /studies:
    post: {summary: Import a study file as a new run, requestBody: *bytes, responses: *newRun}
  /runs/{run}/baseline:
    parameters: *run
    get: {summary: "baseline: the existing design, or null while it needs a simulation; and busy", responses: *object}
    post: {summary: "The same, and starts that simulation", responses: *object}
  /runs/{run}/folders:
    parameters: [$ref: "#/components/parameters/run"]
    get: {summary: "The disk that the solver's files take: folders, bytes", responses: *object}
    delete: {summary: Remove those files of a run that has ended. Its results stay, responses: *object}
  /runs/{run}/folders/{folder}:
    parameters: &folder
      - $ref: "#/components/parameters/run"
      - {name: folder, in: path, required: true, description: As a design or a running simulation names it, schema: {type: string}}
    get:
      summary: "An evaluation's stdout, stderr and shown files: name, bytes, picture, and the end of a text"
      responses:
        "200": {description: The files, content: {application/json: {schema: {type: array, items: {type: object}}}}}
  /runs/{run}/folders/{folder}/file:
    parameters: *folder
    get:
      summary: One of those files
      parameters: [{name: name, in: query, required: true, schema: {type: string}}]
      responses: *file
  /runs/{run}/designs/{design}:
    parameters: &design [$ref: "#/components/parameters/run", $ref: "#/components/parameters/design"]
    get:
      summary: One design
      responses:
        "200": {$ref: "#/components/responses/Design"}
        4XX: {$ref: "#/components/responses/Error"}
  /runs/{run}/designs/{design}/hull:
    parameters: *design
    get: {summary: "A hull's lines, hydrostatics, resistance and motions: design, parent, mesh and more", responses: *object}
  /runs/{run}/designs/{design}/{part}.{format}:
    parameters:
      - $ref: "#/components/parameters/run"
      - $ref: "#/components/parameters/design"
      - {name: part, in: path, required: true, schema: {type: string, enum: [offsets, sections, hull]}}
      - {name: format, in: path, required: true, schema: {type: string, enum: [csv, dxf, stl]}}
    get: {summary: "A hull as offsets.csv, sections.dxf or hull.stl", responses: *file}
  /runs/{run}/designs/{design}/robustness:
    parameters: *design
    get:
      summary: "What a test of build tolerances costs, and its result if known: missing, busy, simulated, seconds_each, result"
      parameters: &tolerances
        - {name: tolerances, in: query, required: true, description: "± for each variable, in its unit", schema: {type: string, example: "0.1,0.2"}}
        - {name: count, in: query, description: Designs to try, schema: {type: integer}}
      responses: *object
    post: {summary: "The same, and makes the evaluations", parameters: *tolerances, responses: *object}
    delete: {summary: Cancel its simulations, responses: *done}
  /runs/{run}/shortlist:
    parameters: *run
    get:
      summary: The shortlist
      responses: &shortlist
        "200":
          description: The shortlisted designs, each with its name and note
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Design"}}}}
        4XX: {$ref: "#/components/responses/Error"}
  /runs/{run}/shortlist/{design}:
    parameters: *design
    put:
      summary: Shortlist a design, or change its name and note
      requestBody:
        content: {application/json: {schema: {type: object, properties: {name: {type: string}, note: {type: string}}}}}
      responses: *shortlist
    delete: {summary: Take a design off the shortlist, responses: *shortlist}

  /comparisons:
    post:
      summary: Race several methods, or sweep one method's settings
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: "#/components/schemas/RunRequest"
                - properties:
                    methods: {type: array, items: {type: string}}
                    sweep: {type: array, items: {type: string}, description: Names of settings}
      responses:
        "201":
          description: The new runs
          content: {application/json: {schema: {type: object, properties: {runs: {type: array, items: {type: integer}}}}}}
        4XX: {$ref: "#/components/responses/Error"}
  /compare:
    parameters: &runs [$ref: "#/components/parameters/runs"]
    get: {summary: "Runs against their merged front: runs (each with indicators, curve and front), merged_size, influences", responses: *object}
  /compare/front.csv:
    parameters: *runs
    get:
      summary: The merged front, with a column for the run
      parameters: [$ref: "#/components/parameters/decimal"]
      responses: *file

  /explore/table:
    parameters: *runs
    get:
      summary: "Designs as columns: total, run, id, standing, and columns as base64 of little-endian doubles"
      parameters:
        - $ref: "#/components/parameters/show"
        - {name: columns, in: query, schema: {type: string, example: "f1,x2"}}
      responses: *object
  /explore/choice:
    parameters: &rule
      - $ref: "#/components/parameters/runs"
      - $ref: "#/components/parameters/filter"
      - {name: rule, in: query, schema: {type: string, enum: [knees, weights, levels, topsis, representatives]}}
      - {name: count, in: query, description: For knees and representatives, schema: {type: integer}}
      - {name: weights, in: query, description: One for each objective, schema: {type: string, example: "1,3"}}
      - {name: levels, in: query, description: One for each objective; some may be empty, schema: {type: string, example: "9.5,"}}
    get: {summary: "A rule's choice: designs and why", responses: *object}
  /explore/search:
    parameters: *rule
    get: {summary: "Where a further search would look, and its cost: region, where, eased, known, budget", responses: *object}
    post:
      summary: Start that search
      requestBody:
        content: {application/json: {schema: {type: object, properties: {budget: {type: integer}}}}}
      responses: *newRun
  /explore/judge:
    parameters: *runs
    post:
      summary: "Judge the runs' designs by an edited problem, and store nothing: draft, faults, counts, front, lost, others and notes"
      requestBody:
        content: {application/json: {schema: {type: object, properties: {draft: {type: object, description: As an earlier answer gave it; the problem as it is if left out}}}}}
      responses: *object
  /explore/judge/run:
    parameters: *runs
    post:
      summary: Store that judgement as a new run, which searches on unless its budget is 0
      requestBody:
        content: {application/json: {schema: {type: object, properties: {draft: {type: object}, budget: {type: integer}}}}}
      responses: *newRun
  /explore/design:
    parameters: *runs
    get:
      summary: A design with its active constraints and exchange rates
      parameters: [{name: design, in: query, required: true, description: "17, or 2:17 for design 17 of run 2", schema: {type: string}}]
      responses:
        "200": {$ref: "#/components/responses/Design"}
        4XX: {$ref: "#/components/responses/Error"}
  /explore/shortlist:
    parameters: *runs
    get: {summary: The shortlists of the runs, responses: *shortlist}
  /explore/{set}.{format}:
    parameters:
      - $ref: "#/components/parameters/runs"
      - $ref: "#/components/parameters/set"
      - $ref: "#/components/parameters/format"
    get:
      summary: Export designs of one or several runs
      parameters:
        - $ref: "#/components/parameters/show"
        - $ref: "#/components/parameters/designs"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/quantities"
      responses: *file

  /learn/{lesson}:
    parameters: [{name: lesson, in: path, required: true, schema: {type: integer, minimum: 1, maximum: 7}}]
    get: {summary: "A lesson's scene, for the same query as its page; nothing is stored", responses: *object}

components:
  securitySchemes:
    token: {type: http, scheme: bearer}

  parameters:
    problem: {name: problem, in: path, required: true, description: A saved problem's id or a name, schema: {type: string}}
    run: {name: run, in: path, required: true, schema: {type: integer}}
    design: {name: design, in: path, required: true, description: An evaluation's id, schema: {type: integer}}
    runs: {name: runs, in: query, required: true, description: Runs of one problem, schema: {type: string, example: "1,2"}}
    set: {name: set, in: path, required: true, schema: {type: string, enum: [front, history, shortlist, filtered, designs, local-fronts]}}
    format: {name: format, in: path, required: true, schema: {type: string, enum: [csv, xlsx, json, html]}}
    designs: {name: designs, in: query, description: "For the set 'designs'", schema: {type: string, example: "3,17"}}
    show: {name: show, in: query, schema: {type: string, enum: [front, feasible, all]}}
    filter:
      name: filter
      in: query
      description: "COLUMN:LEAST:GREATEST or COLUMN:LABEL|LABEL, where f is an objective, x a variable, q a quantity, c what a constraint limits and g its miss"
      schema: {type: string, example: "f1:8:9.5,x2::30"}
    decimal: {name: decimal, in: query, description: Semicolons and decimal commas, schema: {type: string, enum: [comma]}}
    rehearse: {name: rehearse, in: query, description: "Says what would be done, and stores nothing", schema: {type: string, enum: ["1"]}}
    quantities: {name: quantities, in: query, description: Adds the quantities' columns, schema: {type: string, enum: ["1"]}}

  requestBodies:
    ProblemFile:
      content:
        application/toml: {schema: {type: string}}
        application/json: {schema: {$ref: "#/components/schemas/Edit"}}
    Table:
      content:
        application/json:
          schema:
            type: object
            required: [hash]
            properties:
              hash: {type: string, description: From POST /files}
              name: {type: string}
              options:
                type: object
                properties:
                  sheet: {type: string}
                  decimal: {type: string}
                  separator: {type: string}
                  encoding: {type: string}
                  header_row: {type: integer}
              columns:
                type: array
                items:
                  type: object
                  properties:
                    role: {type: string, enum: [ignore, input, minimize, maximize, result]}
                    name: {type: string}
                    kind: {type: string, enum: [real, integer, listed, labels], description: Of an input; guessed if it is left out}
              model: {type: string, enum: [kriging, rbf]}
              near_rows: {type: boolean, description: Keep the search where the table has data}
              problem: {type: string, description: "For /tables/run: the problem that the rows belong to, in place of columns"}

  responses:
    Error:
      description: "400 bad input, 401 no token, 403 not allowed, 404 not there, 409 not in this state, 413 too large, 429 too many"
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error: {type: string}
              field: {type: string, description: The key of the request that is to blame}
              faults: {type: array, items: {$ref: "#/components/schemas/Fault"}}
    File: {description: The file, content: {"*/*": {schema: {type: string, format: binary}}}}
    Problem: {description: The problem, content: {application/json: {schema: {$ref: "#/components/schemas/Problem"}}}}
    Run: {description: The run, content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
    Design: {description: The design, content: {application/json: {schema: {$ref: "#/components/schemas/Design"}}}}

  schemas:
    Numbers: {type: array, items: {type: number}}
    Named: {type: array, nullable: true, items: {type: object, required: [name]}}
    Ids: {type: array, items: {type: integer}}
    AskedDesign:
      type: object
      required: [id, variables]
      properties:
        id: {type: integer, description: It keeps this id in the history}
        variables: {type: object, description: Numbers and labels by name}
    Statement:
      type: object
      properties:
        id: {type: integer, description: Left out for a design of your own}
        variables: {type: object, description: "By name. With an id, they are only checked."}
        outputs: {type: object, additionalProperties: {type: number}}
        failure: {type: string, description: Why there are no outputs}
        give_back: {type: boolean, description: The design will not be evaluated}
        later: {type: boolean, description: "A design of your own without outputs, to be pending"}
    Amendment:
      type: object
      properties:
        design: {type: integer}
        variables: {$ref: "#/components/schemas/Numbers"}
        kind: {type: string, enum: [corrected, given back]}
        detail: {type: string, description: The result before and after}
        made_at: {type: string, format: date-time}
    Receipt:
      type: object
      required: [ids, summary]
      properties:
        id: {type: integer, description: Of a single result}
        ids: {$ref: "#/components/schemas/Ids"}
        told: {$ref: "#/components/schemas/Ids"}
        own: {$ref: "#/components/schemas/Ids"}
        repeated: {$ref: "#/components/schemas/Ids"}
        given_back: {$ref: "#/components/schemas/Ids"}
        corrections: {type: array, items: {$ref: "#/components/schemas/Amendment"}}
        summary: {type: array, items: {type: string}}
        warnings: {type: array, items: {type: string}}
    Fault:
      type: object
      properties:
        table: {type: string}
        row: {type: integer, description: From 0}
        name: {type: string}
        key: {type: string}
        line: {type: integer, description: From 1; 0 if no line is to blame}
        cause: {type: string}
    Edit:
      type: object
      properties:
        text: {type: string, description: The problem file}
        files: {type: object, additionalProperties: {type: string}, description: "File names in the text, with their uploads' hashes"}
        base: {type: string, description: The problem in the server's folder whose solver it uses}
    Method:
      type: object
      required: [name, title, summary]
      properties:
        name: {type: string}
        title: {type: string}
        summary: {type: string}
        settings: {$ref: "#/components/schemas/Named"}
        seeded: {type: boolean}
        reuses: {type: boolean}
    ProblemSummary:
      type: object
      required: [id, name]
      properties:
        id: {type: string}
        group: {type: string}
        name: {type: string}
        description: {type: string}
        variables: {type: integer}
        objectives: {type: integer}
        constraints: {type: integer}
    Problem:
      type: object
      required: [name, variables, objectives]
      properties:
        id: {type: string}
        name: {type: string}
        description: {type: string}
        variables: {$ref: "#/components/schemas/Named"}
        quantities: {$ref: "#/components/schemas/Named"}
        objectives: {$ref: "#/components/schemas/Named"}
        constraints: {$ref: "#/components/schemas/Named"}
        outputs: {$ref: "#/components/schemas/Named"}
        surrogates: {$ref: "#/components/schemas/Named"}
        simulated: {type: boolean}
        can_evaluate: {type: boolean, description: False if its solver is not on this server}
        signature: {type: string, description: Equal for problems that give the same values}
    RunRequest:
      type: object
      properties:
        problem: {type: string, description: A saved problem's id or a name}
        edit: {allOf: [{$ref: "#/components/schemas/Edit"}], description: "Runs in place of the problem, and is not saved"}
        method: {type: string, default: auto}
        budget: {type: integer, description: "2,000 by default, or 200 with a solver. With reuse, 0 only judges the earlier trials."}
        settings: {type: object}
        name: {type: string}
        seed: {type: integer, default: 1}
        workers: {type: integer, description: One for each core by default}
        engine: {type: string, enum: [local, slurm]}
        pace: {type: number, description: Evaluations a second; 0 is full speed}
        paused: {type: boolean, description: Halt at the first iteration}
        reuse: {type: array, items: {type: integer}, description: Earlier runs for auto to start from}
        assume: {type: object, additionalProperties: {oneOf: [{type: number}, {type: string}]}, description: The values of variables that were added or removed since those runs}
    Run:
      type: object
      required: [id, status, method, budget, evaluations, front_size]
      properties:
        id: {type: integer}
        name: {type: string}
        problem: {type: string}
        problem_name: {type: string}
        signature: {type: string}
        method: {type: string}
        settings: {type: object}
        seed: {type: integer}
        workers: {type: integer}
        engine: {type: string}
        region: {type: array, nullable: true, items: {type: object}, description: The limits of a further search}
        created_at: {type: string, format: date-time}
        status: {type: string, enum: [queued, running, paused, finished, stopped, failed, waiting], description: Only a run whose results are told is ever waiting}
        pending: {type: array, items: {$ref: "#/components/schemas/AskedDesign"}, description: "Handed out, and not told yet"}
        amendments: {type: array, items: {$ref: "#/components/schemas/Amendment"}}
        message: {type: string, description: "Why it failed, paused itself or ended early"}
        budget: {type: integer}
        pace: {type: number}
        evaluations: {type: integer, description: Paid for by this run}
        reused: {type: integer}
        failed: {type: integer}
        front_size: {type: integer}
        seconds: {type: number}
        seconds_left: {type: number, nullable: true}
        jobs_queued: {type: integer}
        jobs_running: {type: integer}
        jobs_reason: {type: string, description: "Why jobs are pending, in Slurm's words"}
        revision: {type: integer, description: "Rises when stored evaluations change, as after a retry"}
        cautions: {type: array, items: {type: string}, description: "What the front's surrogates cannot vouch for. Lists of runs leave it out"}
        notes:
          type: array
          description: What was not reused and why, and warnings about results that may not hold
          items: {type: object, properties: {text: {type: string}, warning: {type: boolean}}}
        activity:
          type: object
          description: What a solver's workers are doing
          properties:
            busy: {type: number, description: The share of their time spent on simulations}
            running: {type: array, items: {type: object}, description: "Each with worker, step, retry, since and variables"}
            doubtful: {type: integer, description: Failures that count only once the solver has worked again}
            retries: {type: integer, description: Not answered yet}
            next_attempt: {type: string, format: date-time, description: While the solver is down}
        shortfall:
          type: object
          nullable: true
          description: Why the front is empty, with the least violating design
          properties: {message: {type: string}, design: {type: integer}, constraint: {type: string}}
    Design:
      type: object
      required: [id, variables, objectives, constraints, feasible]
      properties:
        id: {type: integer}
        variables: {$ref: "#/components/schemas/Numbers"}
        quantities: {type: array, items: {type: number, nullable: true}}
        objectives: {$ref: "#/components/schemas/Numbers"}
        constraints: {$ref: "#/components/schemas/Numbers"}
        labels: {type: object, additionalProperties: {type: string}, description: "By the variable's name. In variables, a label is its index"}
        readings: {type: array, items: {type: string, example: "1.049 ≥ 1"}}
        limited: {type: array, items: {type: number, nullable: true}, description: What each constraint limits}
        holds: {type: array, items: {type: boolean}}
        feasible: {type: boolean}
        on_front: {type: boolean}
        failure: {type: string}
        folder: {type: string, description: Of its solver's files}
        solver_failure: {type: object, nullable: true}
        solver_warnings: {type: array, items: {type: string}, description: "Of a design that is tried, where its solver may have been given or read a wrong number"}
        hull_warnings: {type: array, items: {type: string}, description: How it lies outside the range of the resistance method}
        predictions: {$ref: "#/components/schemas/Named"}
        rates:
          type: array
          description: "From /explore/design: the exchange rates, one for each objective that may be improved"
          items:
            type: object
            properties:
              objective: {type: integer, description: From 0}
              changes: {type: array, nullable: true, items: {type: number}, description: For one unit of gain; null if there is no rate}
              alternatives: {type: array, items: {$ref: "#/components/schemas/Numbers"}}
              step: {type: number, description: The gain that the sentence quotes}
              sentence: {type: string}
        rate_note: {type: string, description: How far the rates can be trusted}
        phase: {type: string}
        step: {type: string}
        name: {type: string}
        note: {type: string}
