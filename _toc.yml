# A chapter's number comes from its file name: see book/_ext/site/numbering.py.
format: jb-book
root: book/index
parts:
  - caption: Foundations
    chapters:
      - file: book/01-safety
      - file: book/02-distributions
      - file: book/03-form-wall
      - file: book/04-simulation
      - file: book/05-web-stiffener
  - caption: Codes
    chapters:
      - file: book/06-design
      - file: book/07-load-combination
      - file: book/08-calibration
  - caption: Systems
    chapters:
      - file: book/09-systems
      - file: book/10-truss
      - file: book/11-elasto-plastic
  - caption: Earthquakes
    chapters:
      - file: book/12-ground-motion
      - file: book/13-optimum-reliability
  - caption: Practice
    chapters:
      - file: book/14-updating
      - file: book/15-ageing
      - file: book/16-seismic-risk
      - file: book/17-surrogates
  - caption: Appendices
    chapters:
      - file: book/probability
      - file: book/notation
      - file: book/your-own-problem
      - file: book/models
      - file: book/glossary
      - file: book/references
  - caption: The sources
    chapters:
      - file: book/published-numbers
      - file: book/sources/wall
      - file: book/sources/web
      - file: book/sources/loads
      - file: book/sources/truss
      - file: book/sources/seismic
  # The PDF leaves out the part with this caption: see book/_ext/pdf/pages.py.
  - caption: For instructors and programmers
    chapters:
      - file: book/instructors
      - file: book/homework
      - file: book/publishing
      - file: book/api
      - file: book/api-support
      - file: book/speed
      - file: book/contributing
