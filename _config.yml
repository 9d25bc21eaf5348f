title: Structural Reliability, Worked Through
author: the relib team
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [.venv, .*, _build, build, dist, my-notebooks, relib, relib.egg-info, book/relib_book, book/_ext, tests, benchmarks, README.md, "**.ipynb_checkpoints"]

execute:
  execute_notebooks: inline  # needed by {eval}
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

html:
  home_page_in_navbar: true

latex:
  use_jupyterbook_latex: false  # the PDF is printed from the HTML

launch_buttons:
  binderhub_url: ""

bibtex_bibfiles: [book/references.bib]

sphinx:
  extra_extensions: [sphinx_exercise, sphinx-mathjax-offline, sphinx.ext.autodoc, sphinx.ext.napoleon, sphinx.ext.githubpages]
  local_extensions:
    _ext: book
  config:
    relib_solutions: true  # or the chapters whose solutions are out, as [1, 2, 3]; or false
    language: en
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [explorer.js, access.js, answers.js, variants.js, code-switch.js]
    autodoc_member_order: bysource
    autodoc_typehints: none
    napoleon_use_ivar: true
    toc_object_entries_show_parents: hide
    myst_heading_anchors: 3
    nb_render_markdown_format: myst  # an exercise is the output of the cell that defines it
    nb_eval_name_regex: ".+"
    nb_execution_show_tb: true
    nb_ipywidgets_js: {}  # the default loads scripts from the network
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
