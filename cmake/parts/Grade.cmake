# The labs' marking, and the page of feedback.
sparsecube_add_folders(sparsecube_study -O1 tools/grade)
sparsecube_embed_page(sparsecube_study sparsecube::grade::page_template tools/grade/page.html)
