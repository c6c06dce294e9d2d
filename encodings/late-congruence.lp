%! about: late bisimilarity under every substitution of the free names
%! include: late.lp shared/congruence.lp
%! automaton: hd theta
%! offers: roots commitments
%! reductions: inert symmetry context reflexivity
%! strong reductions: colours
%! weak reductions: confluence
