# The frame of the pages that `reproduce` writes.
sparsecube_embed_page(sparsecube_study sparsecube::reproduce::page_frame
                      tools/reproduce/pages/page.html)
