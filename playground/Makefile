# The playground. PYTHON must have aurorapy installed, as the root Makefile's .venv has.
PYTHON ?= ../.venv/bin/python
PORT ?= 8000
LAID_OUT = --config package.json src tests tools ../aurorapy/teach/web

.PHONY: build serve test format

build: node_modules/.package-lock.json
	$(PYTHON) tools/stage.py
	node tools/build.js

serve: build
	$(PYTHON) tools/serve.py $(PORT)

test: build
	node_modules/.bin/prettier --check $(LAID_OUT)
	PYTHON=$(PYTHON) node --test --test-concurrency=1 --test-reporter=spec tests/*.test.js

format: node_modules/.package-lock.json
	node_modules/.bin/prettier --write --log-level warn $(LAID_OUT)

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --no-audit --no-fund
