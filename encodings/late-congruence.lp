%! about: late bisimilarity under every substitution of the free names
%! include: late.lp shared/congruence.lp
%! automaton: hd theta
%! offers: roots commitments
%! reductions: inert colours symmetry context reflexivity
%! weak reductions: confluence
