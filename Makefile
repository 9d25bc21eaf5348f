PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed

# The tests run side by side, so each keeps to one thread.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: book preview test lab edit pdf homework bench clean
.NOTPARALLEL:

book: $(READY)
	rm -rf _build/html _build/.doctrees
	$(BIN)/jupyter-book build . --warningiserror --keep-going
	@echo "Open _build/html/index.html"

preview: $(READY)
	$(BIN)/python book/_ext/preview.py $(CHAPTER)

test: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -q -n 2 --ignore tests/built
	$(MAKE) book
	$(BIN)/pytest -q -n 2 --dist loadscope --nbval-lax --ignore book/relib_book book \
	  _build/notebooks/student _build/notebooks/instructor/01-safety.ipynb
	$(BIN)/pytest -q -n 2 tests/built

# Opens copies, so that a later build cannot overwrite the reader's changes. The sources need
# jupyterlab-myst, but it would garble the editions, so it is switched off here.
lab: $(READY)
	test -d _build/notebooks/instructor || $(MAKE) book
	mkdir -p my-notebooks
	for file in _build/notebooks/instructor/*; do \
	  test -e "my-notebooks/$${file##*/}" || cp "$$file" my-notebooks; done
	JUPYTER_CONFIG_PATH="$(CURDIR)/book/_ext/plain_lab" $(BIN)/jupyter lab my-notebooks

edit: $(READY)
	$(BIN)/jupyter lab book

pdf: book
	$(BIN)/python book/_ext/print_book.py _build/html _build/book.pdf

# The settings go through the environment unexpanded, so neither make nor the shell reads into them.
given = $(filter command environment,$(origin $1))
unexport CHAPTERS EXERCISES STUDENTS SEED
homework: export HOMEWORK_CHAPTERS := $(value CHAPTERS)
homework: export HOMEWORK_EXERCISES := $(value EXERCISES)
homework: export HOMEWORK_STUDENTS := $(value STUDENTS)
homework: export HOMEWORK_SEED := $(value SEED)
homework: $(READY)
	@PYTHONPATH=book $(BIN)/python -m _ext.homework \
	  --chapters="$$HOMEWORK_CHAPTERS" --exercises="$$HOMEWORK_EXERCISES" \
	  $(if $(call given,STUDENTS),--students="$$HOMEWORK_STUDENTS") \
	  $(if $(call given,SEED),--seed="$$HOMEWORK_SEED")

bench: $(READY)
	$(BIN)/pip install --quiet --constraint benchmarks/constraints.txt -e '.[bench]'
	$(BIN)/python benchmarks/peers.py
	$(BIN)/python benchmarks/first_order.py
	$(BIN)/python benchmarks/accuracy.py
	$(BIN)/python benchmarks/learning.py
	$(BIN)/python benchmarks/parallel.py
	$(BIN)/python benchmarks/workloads.py
	$(BIN)/python benchmarks/records.py
	$(BIN)/python benchmarks/homework.py

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; name one with make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt
	touch $@
