"""Every word of the as-built report, in Portuguese and English. A bar parts the heads of a table."""

WORDS = {
    "title": ("Verificação da estrutura como construída", "Check of the structure as built"),
    "basis": (
        "Obra: {name}. Levantamento: {survey}. NBR 6118:{edition}, concreto C{fck:g}.",
        "Project: {name}. Survey: {survey}. NBR 6118:{edition}, concrete C{fck:g}.",
    ),
    "procedure": (
        "O edifício foi analisado como projetado e como construído, sob as mesmas combinações e com os mesmos "
        "coeficientes de ponderação. As peças foram verificadas com as armaduras informadas.",
        "The building was analysed as designed and as built, under the same combinations and with the same partial "
        "factors. The members were checked with the bars stated.",
    ),
    "conclusion": ("Conclusão", "Conclusion"),
    "passes": (
        "Como construída, a estrutura atende a todas as verificações feitas ({total} peças).",
        "As built, the structure passes every check made ({total} members).",
    ),
    "fails": (
        "Como construída, a estrutura NÃO ATENDE. De {total} peças, não passam: {fail}; não verificadas: {unchecked}; "
        "passavam como projetadas: {new}.",
        "As built, the structure FAILS. Of {total} members, failing: {fail}; unchecked: {unchecked}; of those, "
        "passing as designed: {new}.",
    ),
    "inconclusive": (
        "INCONCLUSIVO: nenhuma verificação falha, mas {unchecked} de {total} peças não foram verificadas.",
        "INCONCLUSIVE: no check fails, but {unchecked} of {total} members are unchecked.",
    ),
    "failed-before": (
        "Mesmo com os pilares nos eixos de projeto, há peças que não passam.",
        "Some members fail even with the columns on their design axes.",
    ),
    "measured": (
        "O fck medido de {} vale nas duas análises: “projetado” indica apenas os pilares nos eixos de projeto.",
        "The measured fck of {} holds in both analyses: “as designed” means only that the columns are on their axes.",
    ),
    "building-fails": ("O edifício não atende a {}: utilização {}.", "The building fails {}: utilisation {}."),
    "preliminary": (
        "PRELIMINAR: o vento ou o solo é presumido. Informe wind.v0_m_s e soil.allowable_kpa.",
        "PRELIMINARY: wind or soil is assumed. State wind.v0_m_s and soil.allowable_kpa.",
    ),
    "pass": ("passa", "passes"),
    "fail": ("NÃO PASSA", "FAILS"),
    "unchecked": ("NÃO VERIFICADO", "UNCHECKED"),
    "designed": ("Projetado", "As designed"),
    "built": ("Construído", "As built"),
    "summary-heads": (
        "Pilar levantado|Base x; y (cm)|Topo x; y (cm)|Utilização no projeto|Utilização na obra|Fator de carga|"
        "Situação",
        "Surveyed column|Base x; y (cm)|Top x; y (cm)|Utilisation as designed|Utilisation as built|Load factor|Verdict",
    ),
    "summary-note": (
        "Desvios nos eixos do edifício. Utilização é a maior Sd/Rd das verificações de resistência; o fator de carga é "
        "o seu inverso. A situação inclui também os estados de serviço, as ancoragens e o detalhamento.",
        "Offsets follow the building's axes. Utilisation is the largest Sd/Rd of the checks of resistance, and the "
        "load factor is its inverse. The verdict also counts service states, anchorage and detailing.",
    ),
    "failing": ("Peças que não passam ou não foram verificadas", "Members that fail or are unchecked"),
    "failing-heads": ("Peça|Verificação|Projetado|Construído", "Member|Check|As designed|As built"),
    "strengthening": ("Reforço dos pilares", "Strengthening of the columns"),
    "strengthening-note": (
        "Valores para a flexão composta, sob os esforços como construído. O aço adicional fica junto às barras "
        "existentes. O reforço requer projeto próprio: ligação, carga já atuante e nova rigidez.",
        "Figures for axial force and bending, under the forces as built. The extra steel lies by the existing bars. "
        "The strengthening needs a design of its own: its bond, the load already acting, and the new stiffness.",
    ),
    "more-steel": ("mais {} cm² de aço", "{} cm2 more steel"),
    "larger": ("seção de {} cm com as barras existentes", "a section of {} cm round its bars"),
    "thicker": ("lâminas de {} cm ou mais com as barras existentes", "blades of {} cm or more round its bars"),
    "or": (", ou ", ", or "),
    "no-remedy": (
        "nem mais aço nem uma camisa de concreto bastam; travar, aliviar ou refazer o pilar",
        "neither more steel nor a jacket is enough; brace, relieve or recast it",
    ),
    "others": ("Outras peças afetadas", "Other members affected"),
    "others-heads": (
        "Peça|Verificação que mais mudou|Maiores esforços (kN, m)|Utilização|Situação",
        "Member|Check that moved most|Largest forces (kN, m)|Utilisation|Verdict",
    ),
    "others-note": (
        "Nas outras {} peças nenhuma utilização mudou {} ou mais. Todas estão em results.json, com os seus esforços.",
        "In the other {} members no utilisation moved by {} or more. All are in results.json, with their forces.",
    ),
    "more": ("Mais {} em results.json.", "{} more are in results.json."),
    "surveyed-column": ("Pilar {}: {}", "Column {}: {}"),
    "section": (
        "Seção {size} cm, lance de {height} m, barras {bars}, fck {fck:g} MPa.",
        "Section {size} cm, lift of {height} m, bars {bars}, fck {fck:g} MPa.",
    ),
    "governs": ("Governa: {}, com {}.", "Governing: {}, at {}."),
    "geometry-heads": (
        "Desvio (cm)|Base|Topo|Desaprumo|Degrau na base|Degrau no topo",
        "Offset (cm)|Base|Top|Lean|Step at the base|Step at the top",
    ),
    "forces": ("Esforços simultâneos de cálculo: {}", "Concurrent design forces: {}"),
    "forces-heads": (
        "kN e kN·m, nos eixos do pilar|Nd base|Mxd base|Myd base|Nd topo|Mxd topo|Myd topo",
        "kN and kN·m, in its own axes|Nd base|Mxd base|Myd base|Nd top|Mxd top|Myd top",
    ),
    "methods": ("Segunda ordem local, pelos quatro métodos", "Local second order, by the four methods"),
    "methods-heads": (
        "Projetado / construído|Mxd,tot (kN·m)|Myd,tot (kN·m)|Utilização ao longo do lance|Utilização",
        "As designed / as built|Mxd,tot (kN·m)|Myd,tot (kN·m)|Utilisation along the lift|Utilisation",
    ),
    "methods-note": (
        "Maiores valores em qualquer combinação, momentos mínimos incluídos. Ao longo do lance: a meia altura, ou em "
        "todas as seções no método geral. n/a: o método não se aplica.",
        "The largest in any combination, the minimum moments included. Along the lift: at mid-height, or at every "
        "section in the general method. n/a: the method does not apply.",
    ),
    "curvature": ("Curvatura aproximada", "Approximate curvature"),
    "kappa": ("Rigidez aproximada", "Approximate stiffness"),
    "coupled": ("Pilar-padrão com M-N-1/r", "Standard column with M-N-1/r"),
    "general": ("Método geral", "General method"),
    "allowances": ("O desvio diante das normas", "The offset against the standards"),
    "allowances-heads": (
        "Critério|Item|Previsto (mm)|Medido (mm)|Cobre o desvio?",
        "Allowance|Clause|Allowed (mm)|Measured (mm)|Covers it?",
    ),
    "allowances-note": (
        "x e y são os eixos do pilar. * Valor não confirmado no texto da norma. Exceder um critério não reprova o "
        "pilar: a análise inclui todo o desvio.",
        "x and y are the column's own axes. * Not confirmed in the standard's text. An allowance exceeded does not "
        "fail the column: the analysis holds the whole offset.",
    ),
    "minimum": ("Excentricidade mínima em {}", "Minimum eccentricity along {}"),
    "imperfection": ("Imperfeição local em {}", "Local imperfection along {}"),
    "e0": ("Eurocódigo 2, e0 em {}", "Eurocode 2, e0 along {}"),
    "ei": ("Eurocódigo 2, ei em {}", "Eurocode 2, ei along {}"),
    "site-lean": ("Execução: desaprumo do lance", "Site: lean of the lift"),
    "site-overall": ("Execução: desvio total do eixo", "Site: whole offset of the axis"),
    "unbounded": ("ilimitado", "unbounded"),
    "yes": ("sim", "yes"),
    "no": ("não", "no"),
    "notes": ("Avisos e limites", "Warnings and limits"),
    "review": (
        "Gerado pelo Estribo. Só vale depois de revisado e assinado por engenheiro habilitado.",
        "Made by Estribo. Valid only once a licensed engineer has reviewed and signed it.",
    ),
    "signature": ("Responsável técnico|CREA|ART|Data|Assinatura", "Engineer|CREA|ART|Date|Signature"),
}

FORCES = {"Md_sagging": "Md+", "Md_hogging": "Md-", "Md_x": "Mdx", "Md_y": "Mdy", "pressure": "p"}
