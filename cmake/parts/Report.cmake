# The report's page.
sparsecube_embed_page(sparsecube_study sparsecube::report::page_template tools/report/page/page.html)
