"""The words of the calculation report's chapters, in the form of `member_phrases`."""

_OUTCOME = {
    "report": ("Memória de cálculo", "Calculation report"),
    "subtitle": ("Estrutura de concreto armado, pela NBR 6118:{}", "Reinforced-concrete structure, to NBR 6118:{}"),
    "cover-heads": (
        "Cliente|Endereço|Responsável técnico|CREA|ART|Revisão|Data",
        "Client|Address|Engineer|CREA|ART|Revision|Date",
    ),
    "contents": ("Sumário", "Contents"),
    "preliminary-stamp": ("PRELIMINAR", "PRELIMINARY"),
    "all-pass": (
        "A estrutura atende a todas as verificações feitas ({total} peças).",
        "The structure passes every check made ({total} members).",
    ),
    "some-fail": (
        "A estrutura NÃO ATENDE. De {total} peças, não passam: {fail}; não verificadas: {unchecked}.",
        "The structure FAILS. Of {total} members, failing: {fail}; unchecked: {unchecked}.",
    ),
    "building-fails-too": ("O edifício como um todo não atende a: {}.", "The building as a whole fails: {}."),
    "is-as-built": (
        "Todos os valores são da estrutura como construída. A comparação com o projeto está em as-built.pdf.",
        "Every value is that of the structure as built. as-built.pdf compares it with the design.",
    ),
    "is-preliminary": (
        "PRELIMINAR: o vento ou o solo é presumido. Informe wind.v0_m_s e a sondagem (soil.spt_file) ou, para sapatas, "
        "soil.allowable_kpa.",
        "PRELIMINARY: wind or soil is assumed. State wind.v0_m_s, and the boring log (soil.spt_file) or, for footings, "
        "soil.allowable_kpa.",
    ),
    "warning-counts": ("Avisos graves: {}; médios: {}; leves: {}.", "Severe warnings: {}; medium: {}; light: {}."),
    "kinds-heads": (
        "Peças|A mais solicitada|Verificação|Utiliz.|Passam|Não passam|Não verif.",
        "Members|Most used|Check|Used|Pass|Fail|Unchecked",
    ),
    "building": ("Edifício", "Building"),
    "what-fails": ("O que não passa", "What fails"),
    "what-fails-heads": ("Peça|Pior verificação|Item|O que fazer|Utiliz.", "Member|Worst check|Clause|Remedy|Used"),
    "warnings": ("Avisos", "Warnings"),
    "grades-note": (
        "Dos graves aos leves. Cada código é explicado no manual, em docs/warnings.md.",
        "From severe to light. Each code has its entry in the manual, in docs/warnings.md.",
    ),
    "also-concerns": ("As demais: {}", "The others: {}"),
    "see-not-covered": (
        "Itens fora desta memória: {}, relacionados no capítulo 3.",
        "Items that this report does not cover: {}, listed in chapter 3.",
    ),
    "concerns": ("Peças: {}", "Members: {}"),
    "quantities": ("Quantitativos", "Quantities"),
    "quantities-heads": (
        "Peças|Concreto (m³)|Fôrmas (m²)|Aço (kg)|Aço (kg/m³)",
        "Members|Concrete (m³)|Formwork (m²)|Steel (kg)|Steel (kg/m³)",
    ),
    "total": ("Total", "Total"),
    "per-area": (
        "Por m² dos {} m² de laje: concreto {} m³, fôrmas {} m², aço {} kg.",
        "Per m² of the {} m² of slab: concrete {} m³, formwork {} m², steel {} kg.",
    ),
    "by-diameter": ("Aço por bitola, sem perdas:", "Steel by diameter, with no waste:"),
    "meshes": ("telas", "mesh"),
    "members": ("Tabela de todas as peças", "Table of all members"),
    "members-note": (
        "Utilização é a maior razão entre solicitação e resistência ou limite. A última coluna dá o item desta "
        "memória que verifica a peça.",
        "Utilisation is the largest ratio of demand to capacity or limit. The last column gives the section of this "
        "report that checks the member.",
    ),
    "members-heads": (
        "Peça|Dimensões (cm)|Verificação que governa|Situação|Utiliz.|Concr. (m³)|Aço (kg)|Item",
        "Member|Size (cm)|Governing check|Verdict|Used|Concr. (m³)|Steel (kg)|Section",
    ),
    "equilibrium-note": (
        "Onde a flexão composta governa, dá-se o plano de deformações último na direção da carga, com a força em cada "
        "barra e no concreto; compressão é positiva.",
        "Where axial force with bending governs, the ultimate plane of strain along the load is given, with the force "
        "in each bar and in the concrete; compression is positive.",
    ),
    "notation": (
        "Notação própria: a~el~, flecha elástica com seções brutas; a~el,q~, a da carga variável; a~el,p~, a da "
        "posição das paredes; a~el,g1~, a do peso próprio, anterior a elas. q~susp~ e q~T+susp~, força por metro que a "
        "suspensão, e a torção com ela, tomam dos estribos. l~1~, l~2~, …, comprimentos dentro do apoio; A~s,anc~, "
        "área que eles ancoram. P~1~ e P~2~, reações-limite do solo acima e abaixo do centro de giro da estaca. "
        "T~adic~, tração que contorna a abertura ou equilibra a compressão da verga.",
        "Our own notation: a~el~ is the elastic deflection on gross sections; a~el,q~, that of the live load; a~el,p~, "
        "that at the walls; a~el,g1~, that of self-weight, before they are built. q~susp~ and q~T+susp~ are the force "
        "per metre that hanging, and torsion with it, take from the stirrups. l~1~, l~2~, … are lengths within a "
        "support, and A~s,anc~ the area that they anchor. P~1~ and P~2~ are the soil's limit reactions above and below "
        "a pile's pivot. T~added~ is the pull that goes round an opening, or balances a lintel's compression.",
    ),
    "how-to-read": ("Como ler as verificações", "How to read the checks"),
    "how-to-read-notes": (
        "Peças de mesmas dimensões e armadura aparecem uma só vez, com os esforços e os diagramas da mais "
        "solicitada. Cada linha é a pior verificação do seu tipo entre todas elas; se é de outra, ela vem entre "
        "colchetes.|A coluna Valores diz se a solicitação é de cálculo (ELU), de serviço (ELS) ou característica.|Sob "
        "as verificações que governam vêm o critério, os dados e as contas, feitas com os números tal como impressos: "
        "refeitas, diferem do resultado em até 0,1 %. As potências de 10 convertem unidades. Onde o valor vem "
        "do modelo estrutural, dão-se apenas os dados. Posição é medida do início da peça; X e Y, nos "
        "eixos do edifício.|O comando estribo explain PASTA PEÇA dá todas as verificações e regras de qualquer peça.",
        "Members of equal size and bars appear once, as the most used of them, whose forces and diagrams are shown. "
        "Each row is the worst check of its kind in any of them; if it is another's, that one is named in brackets.|"
        "The column Values says whether the demand is a design (ultimate), service or characteristic value.|Under the "
        "governing checks stand the criterion, the data and the working, done with the numbers as printed: redone, it "
        "differs from the result by 0.1 % at most. Powers of 10 convert units. Where a value comes from the "
        "structural model, the data alone are given. A station is measured from the member's start; X "
        "and Y follow the building's axes.|The command estribo explain OUT MEMBER gives every check and rule of any "
        "member.",
    ),
}

_BASIS = {
    "basis-chapter": ("Normas, modelo e o que não é verificado", "Standards, model and what is not covered"),
    "standards-heads": ("Norma e edição|Assunto", "Standard and edition|Subject"),
    "NBR 6118": ("Projeto de estruturas de concreto", "Design of concrete structures"),
    "NBR 6120": ("Ações para o cálculo de estruturas de edificações", "Design loads for structures"),
    "NBR 6122": ("Projeto e execução de fundações", "Design and construction of foundations"),
    "NBR 6123": ("Forças devidas ao vento em edificações", "Wind loads on buildings"),
    "NBR 7480": ("Aço para armaduras de concreto armado", "Reinforcing steel"),
    "NBR 7481": ("Telas de aço soldadas", "Welded steel mesh"),
    "NBR 14859": ("Lajes pré-fabricadas de concreto", "Precast concrete slabs"),
    "NBR 16055": ("Paredes de concreto moldadas no local", "Concrete walls cast in place"),
    "sources-note": (
        "As prescrições foram obtidas de publicações que transcrevem as normas. Um asterisco marca o item que "
        "nenhuma fonte consultada confirma, ou que é critério próprio do programa.",
        "The rules were taken from published works that transcribe the standards. An asterisk marks a clause that no "
        "source consulted confirms, or a rule of this program's own.",
    ),
    "model": ("Modelo estrutural", "Structural model"),
    **{
        f"model-{system}": (
            f"Edifício de {{}} níveis, com {{}} m do mais baixo ao mais alto. Análise elástica linear em três "
            f"dimensões, por elementos finitos: {pt}. As alvenarias entram como carga, sem rigidez. No ELU, a "
            "inércia bruta é multiplicada por {} em pilares e paredes, {} nas vigas e {} nas lajes (NBR 6118 15.7.3), "
            "com E = {} GPa. "
            "No ELS, seções brutas com E~cs~; fissuração e fluência entram na flecha de cada peça. Cada peça é "
            "verificada com as barras tal como desenhadas, sob todas as combinações.",
            f"A building of {{}} levels, {{}} m from the lowest to the highest. The analysis is linear elastic, in "
            f"three dimensions, by finite elements: {en}. Masonry gives weight and no stiffness. Ultimate states take "
            "the gross inertia times {} in columns and walls, {} in beams and {} in slabs (NBR 6118 15.7.3), with E = "
            "{} GPa. Service states take gross sections and E~cs~; cracking and creep enter each member's deflection. "
            "Each member is checked with its bars as drawn, under every combination.",
        )
        for system, pt, en in (
            (
                "frame",
                "pilares e vigas como barras, lajes como placas, rígidas no seu plano",
                "columns and beams as bars, and slabs as plates, rigid in their plane",
            ),
            ("walls", "paredes como cascas, lajes como placas", "walls as shells, and slabs as plates"),
        )
    },
    "conventions": (
        "Unidades do SI. O índice k indica valor característico; o índice d, valor de cálculo. Força normal positiva é "
        "compressão. Em vigas e lajes, momento positivo traciona a face inferior. Em pilares e fundações, M~x~ "
        "comprime o lado +y e M~y~ o lado +x. Ângulos contam-se do eixo x do edifício, no sentido anti-horário.",
        "Units are SI. The subscript k marks a characteristic value, and d a design value. Axial force is positive in "
        "compression. In beams and slabs a positive moment sags. In columns and foundations M~x~ compresses the +y "
        "side and M~y~ the +x side. Angles run anticlockwise from the building's x axis.",
    ),
    "not-covered": ("Fora desta memória", "Not covered by this report"),
    "materials": ("Materiais e cobrimentos", "Materials and covers"),
    "concrete": (
        "Concreto C{0}: f~ck~ = {0} MPa, 25 kN/m³. Classe de agressividade {1}: a/c ≤ {2} e w~k~ ≤ {3} mm. Agregado: "
        "{4}, de até {5} mm.",
        "Concrete C{0}: f~ck~ = {0} MPa, 25 kN/m³. Exposure class {1}: w/c ≤ {2} and w~k~ ≤ {3} mm. Aggregate: {4}, "
        "up to {5} mm.",
    ),
    "steel": (
        "Aços CA-50 (f~yk~ = 500 MPa) e CA-60 (f~yk~ = 600 MPa). γ~c~ = {} e γ~s~ = {}.",
        "Steels CA-50 (f~yk~ = 500 MPa) and CA-60 (f~yk~ = 600 MPa). γ~c~ = {} and γ~s~ = {}.",
    ),
    "wall-concrete": (
        "Nas verificações da NBR 16055, γ~c~ = 1,68 e f~ck~ conta até 40 MPa.",
        "The checks of NBR 16055 take γ~c~ = 1.68, and count f~ck~ up to 40 MPa.",
    ),
    "pile-concrete": (
        "Estacas: f~ck~ = {} MPa, γ~c~ = {}, cobrimento de {} cm.",
        "Piles: f~ck~ = {} MPa, γ~c~ = {}, cover of {} cm.",
    ),
    "measured-in": ("f~ck~ medido:", "Measured f~ck~:"),
    "covers-heads": (
        "NBR 6118 7.4.7|Lajes|Vigas|Pilares|Em contato com o solo|Pilares no solo",
        "NBR 6118 7.4.7|Slabs|Beams|Columns|Against the soil|Columns in the soil",
    ),
    "cover-row": ("Cobrimento nominal (cm)", "Nominal cover (cm)"),
    "assumptions": ("Hipóteses", "Assumptions"),
    "assumptions-note": (
        "O programa adotou estes valores, que o responsável deve confirmar. Para mudar um, informe a sua chave no "
        "arquivo do projeto ou, sendo uma configuração, com --set CHAVE=VALOR. Todas as configurações estão em "
        "results.json.",
        "The program took these values, which the engineer must confirm. To change one, state its key in the project "
        "file or, if it is a setting, with --set KEY=VALUE. results.json has every setting.",
    ),
    "assumptions-heads": ("Chave e valor adotado|Hipótese", "Key, and the value taken|Assumption"),
    "given": ("Informado pelo responsável", "Stated by the engineer"),
}

WORDS = _OUTCOME | _BASIS
