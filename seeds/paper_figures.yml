seeds:
  - name: seed_targeting__paper_figures
    description: >
      The figures in the four result tables of Haupt and Lessmann (arXiv:2003.06271), under our
      names for the learners and policies. Profits are means over five folds. `make study` reads it.
    config:
      enabled: "{{ (project_name == 'profit_targeting' and var('targeting_truth', none) is not none) | as_bool }}"
