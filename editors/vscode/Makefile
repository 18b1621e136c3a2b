# The extension for VS Code. PYTHON must have aurorapy installed, as the root Makefile's .venv has.
PYTHON ?= ../../.venv/bin/python
OUT = ../../build

.PHONY: pack format

pack: node_modules/.package-lock.json
	node_modules/.bin/prettier --check --log-level warn src
	node_modules/.bin/esbuild src/extension.js --bundle --platform=node --external:vscode --minify \
	  --log-level=warning --outfile=$(OUT)/vscode/extension.js
	$(PYTHON) pack.py $(OUT)/vscode/extension.js $(OUT)/aurorapy.vsix

format: node_modules/.package-lock.json
	node_modules/.bin/prettier --write --log-level warn src

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --no-audit --no-fund
