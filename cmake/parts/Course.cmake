# The frame of each page of `sparsecube course`.
sparsecube_embed_page(sparsecube_study sparsecube::course::page_template tools/course/page/page.html)
