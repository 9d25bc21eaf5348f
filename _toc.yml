format: jb-book
root: book/index
parts:
  - caption: Chapters
    numbered: 2
    chapters:
      - file: book/01-safety
      - file: book/02-form-wall
      - file: book/03-simulation
      - file: book/04-web-stiffener
      - file: book/05-load-combination
      - file: book/06-calibration
      - file: book/07-truss
      - file: book/08-elasto-plastic
      - file: book/09-ground-motion
      - file: book/10-optimum-reliability
  - caption: Appendices
    chapters:
      - file: book/published-numbers
      - file: book/your-own-problem
      - file: book/notation
      - file: book/glossary
      - file: book/instructors
      - file: book/api
      - file: book/contributing
      - file: book/references
