%! about: early bisimilarity under every substitution of the free names
%! include: early.lp shared/congruence.lp
%! automaton: hd theta
%! offers: roots
%! reductions: inert symmetry context reflexivity
%! strong reductions: colours
%! weak reductions: confluence
