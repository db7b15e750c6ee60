# The manual keeps its folders when installed, so that its links hold.
dist_doc_DATA = CITATION.cff CONTRIBUTING.md LICENSE NEWS.md README.md

install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(docdir)/docs/images'
	$(INSTALL_DATA) '$(srcdir)'/docs/*.md '$(DESTDIR)$(docdir)/docs'
	$(INSTALL_DATA) '$(srcdir)'/docs/images/* '$(DESTDIR)$(docdir)/docs/images'

uninstall-local:
	cd '$(srcdir)' && for file in docs/*.md docs/images/*; do rm -f '$(DESTDIR)$(docdir)'/"$$file"; done

EXTRA_DIST += \
	%D%/afcbench.links %D%/afcbench.prerm %D%/changelog %D%/control %D%/copyright %D%/rules \
	%D%/source/format %D%/tests/control %D%/tests/installed
