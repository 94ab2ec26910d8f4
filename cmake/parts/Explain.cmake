# The page of `sparsecube explain`.
sparsecube_embed_page(sparsecube_study sparsecube::explain::page_template tools/explain/page/page.html)
