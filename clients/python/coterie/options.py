"""The options of the methods and of reading, as types. None leaves an option out.

Generated from the server's declarations by scripts/python-options. Do not edit.
"""

from collections.abc import Hashable, Iterable, Mapping
from datetime import timedelta
from typing import Annotated, Any, Literal, TypedDict

# fmt: off
JobMethod = Literal[
    "auto", "agm", "alpha-beta-cores", "bigclam", "comtector", "girvan-newman", "greedy-modularity", "infomap", "leiden", "louvain"
]

SearchMethod = Literal[
    "auto", "alpha-beta", "l-shell", "layers", "pagerank", "quasi-clique", "rank-gain", "rank-gain-plus", "rnn"
]


class JobOptions(TypedDict, total=False):
    from_communities: Annotated[
        Any | None,
        "For auto, infomap, leiden, louvain: Communities to start from: groups of vertices, or labels by vertex as a Series or a "
        "dict."
    ]
    weights: Annotated[
        Literal["auto", "given", "sqrt", "log", "none"] | None,
        "For auto: How the weights of edges count. By default, in the way whose communities describe the graph best."
    ]
    max_size: Annotated[int | None, "For auto, leiden, louvain: No community of the answer has more members."]
    min_size: Annotated[
        int | None,
        "For auto, leiden, louvain: A community with fewer members joins its best neighbour. Members of one that has none are "
        "unassigned."
    ]
    null_model: Annotated[
        Literal["auto", "bipartite", "ordinary"] | None,
        "For auto, leiden, louvain: Where edges fall by chance, for modularity. By default, only between the sides of a two-mode "
        "graph."
    ]
    random_seed: Annotated[int | None, "Decides ties and orders. The same value gives the same answer. The default is 0."]
    level: Annotated[
        int | None,
        "The level that the result shows unless asked for another, from 0 for the finest. By default, the method's answer."
    ]
    all_levels: Annotated[bool | None, "The result shows every level unless asked for one."]
    within: Annotated[
        str | tuple[object, int] | None,
        "Only the members of one community of an earlier result on this graph, as (result, id)."
    ]
    exclude: Annotated[Hashable | Iterable[Hashable] | None, "Work as if these vertices were not in the graph."]
    exclude_where: Annotated[
        str | None,
        "Work as if the vertices with such attributes were not in the graph, as in: kind in (merchant, bank) or age < 18."
    ]
    max_degree: Annotated[
        int | None,
        "Work as if the vertices with more neighbours than this, before any exclusion, were not in the graph."
    ]
    label: Annotated[str | None, "A short text by which people know the job. It has no effect on the result."]
    time_limit: Annotated[
        float | str | timedelta | None,
        "The job fails once it has run for this long, not counting its waits. In seconds."
    ]
    keep_for: Annotated[float | str | timedelta | None, "The job is deleted with its result this long after it has ended. In seconds."]
    describe: Annotated[bool | None, "Give each community its central members, its key attributes and a name."]
    centrality: Annotated[
        Literal["degree", "betweenness", "pagerank", "closeness", "eigenvector"] | None,
        "What makes a member central within its community. Betweenness and closeness ignore weights. The default is degree."
    ]
    centrality_gap: Annotated[
        float | None,
        "The central members end at the first drop in centrality of more than this share of what is left. The default is 0.1."
    ]
    centrality_samples: Annotated[
        int | None,
        "The most sources of shortest paths in a community. By default, as many as a few seconds allow."
    ]
    min_share: Annotated[
        float | None,
        "A value of the central members is a key if more than this share of the community has it. The default is 0.5."
    ]
    max_deviation: Annotated[
        float | None,
        "The central members' mean is a key if it is within this share of the community's mean. The default is 0.25."
    ]
    from_: Annotated[
        Any | None,
        "For auto, infomap, leiden, louvain: An earlier result, or the id of a job on this graph: start from its communities, and "
        "keep their ids."
    ]
    runs: Annotated[
        int | None,
        "For auto, infomap, leiden, louvain: Give the consensus of this many runs, with each member's confidence and each community's"
        " stability. The default is 1. For alpha-beta-cores: How many random sets to start from. The default is 200."
    ]
    communities: Annotated[
        int | None,
        "For agm, bigclam: How many communities to find. By default, the number follows from the graph. For girvan-newman, "
        "greedy-modularity: Cut the dendrogram into this many. By default, where modularity is highest."
    ]
    size: Annotated[int | None, "For alpha-beta-cores: The size of each. The default is 10."]
    gap: Annotated[int | None, "For alpha-beta-cores: The least by which beta must exceed alpha. The default is 1."]
    threshold: Annotated[
        float | None,
        "For bigclam: The least strength of a member. By default, it follows from the graph's density and the other strengths."
    ]
    overlap: Annotated[
        float | None,
        "For comtector: A centre takes in a vertex if it is in at least this share of the vertex's cliques. The default is 0.3."
    ]
    max_cliques: Annotated[int | None, "For comtector: Give up on a graph with more maximal cliques than this. The default is 50000000."]
    samples: Annotated[int | None, "For girvan-newman: Estimate betweenness from this many source vertices. By default, it is exact."]
    iterations: Annotated[
        int | None,
        "For leiden: How often to run, each time from the answer before. By default, until that gains little."
    ]
    resolution: Annotated[
        float | None,
        "For leiden, louvain: Higher gives more and smaller communities. For cpm, the least density of one. The default is 1."
    ]
    objective: Annotated[
        Literal["modularity", "cpm"] | None,
        "For leiden, louvain: What to maximise. With cpm, the constant Potts model, a community does not depend on how large the rest"
        " of the graph is. The default is modularity."
    ]


class SearchOptions(TypedDict, total=False):
    scale: Annotated[int | None, "For auto: Answer with this entry of details.scales, where 0 is the tightest."]
    size: Annotated[
        int | None,
        "For auto: Answer with this many vertices, those that belong most. For alpha-beta: The size to start from. The default is 10."
    ]
    weights: Annotated[Literal["auto", "given", "sqrt", "log", "none"] | None, "For auto: How weights count. The default is auto."]
    random_seed: Annotated[int | None, "Breaks ties. The same value gives the same answer. The default is 0."]
    runs: Annotated[int | None, "Repeat with this many random seeds, and report how far the answers agree. The default is 1."]
    max_size: Annotated[int | None, "Stop at this many members, with the best answer so far. The default is 10000."]
    effort: Annotated[
        int | None,
        "Stop a run after this many counted steps, with the best answer so far. The default is a second or two. The default is "
        "300000000."
    ]
    timeout: Annotated[
        float | str | timedelta | None,
        "Fail a search that takes longer than this, with its wait for a thread. In seconds. The default is 30."
    ]
    exclude: Annotated[Hashable | Iterable[Hashable] | None, "Work as if these vertices were not in the graph."]
    exclude_where: Annotated[
        str | None,
        "Work as if the vertices with such attributes were not in the graph, as in: kind in (merchant, bank) or age < 18."
    ]
    max_degree: Annotated[
        int | None,
        "Work as if the vertices with more neighbours than this, before any exclusion, were not in the graph."
    ]
    explain: Annotated[bool | None, "Rank the members, and give each one's weight inside and outside and its strongest chain from a seed."]
    describe: Annotated[bool | None, "Give the community its central members, its key attributes and a name."]
    side: Annotated[str | None, "List and count only the members on this side of a two-mode graph. The other figures stay those of both."]
    gap: Annotated[int | None, "For alpha-beta: The least by which beta must exceed alpha. The default is 1."]
    alpha: Annotated[
        float | None,
        "For l-shell: Stop when a shell has less than this many times the outgoing edges of the last. The default is 1.2. For layers:"
        " A vertex needs this many more neighbours in the set, or next to it, than further out. The default is 0. For quasi-clique, "
        "rank-gain, rank-gain-plus, rnn: Every member knows more than this share of the others. The default is 0.5."
    ]
    max_layers: Annotated[int | None, "For layers: Stop after this many layers."]
    damping: Annotated[float | None, "For pagerank: The chance that the walk goes on, rather than return to the seeds. The default is 0.9."]
    tolerance: Annotated[
        float | None,
        "For pagerank: The rank for each edge that a vertex may leave unspread. Smaller reaches further. The default is 0.0001."
    ]


class ReadingOptions(TypedDict, total=False):
    file_name: Annotated[str | None, "The file's name, for its extension and for messages. It is never opened."]
    input_format: Annotated[
        Literal["edges", "csv", "tsv", "gml", "graphml", "gexf", "pajek", "metis", "mtx", "dot", "json", "parquet", "excel", "matrix",
        "sif", "adjacency", "dl", "gdf", "lgl", "jsonl"] | None,
        "The file's format, instead of a choice by content and extension."
    ]
    unweighted: Annotated[bool | None, "Ignore the file's weights."]
    header: Annotated[bool | None, "The table's first row is a header."]
    separator: Annotated[Literal["comma", "semicolon", "tab", "bar", "space"] | None, "What stands between the table's cells."]
    source_column: Annotated[
        Hashable | None,
        "The column with one end of each edge: a label of a frame, or in a file a title or a number from 1."
    ]
    target_column: Annotated[Hashable | None, "The column with the other end."]
    weight_column: Annotated[Hashable | None, "The column or field with the weights."]
    attribute_types: Annotated[
        str | Mapping[str, str] | None,
        "Types instead of guesses, such as zip=discrete,age=numeric,tags=terms,*=skip."
    ]
    term_separator: Annotated[str | None, "What stands between the terms of a set, such as a comma. By default, a semicolon or a bar."]
    no_index: Annotated[bool | None, "Build no community index. The search auto then works from the seeds' surroundings alone."]
    where: Annotated[str | None, "Read only the rows that meet this condition, such as: type = wire and amount >= 1000."]
    repeats: Annotated[
        Literal["sum", "count", "max", "last"] | None,
        "What the rows of one pair make. By default their weights add up, and rows without weights make one edge of weight 1."
    ]
    bad_rows: Annotated[Literal["refuse", "skip"] | None, "What becomes of a row that cannot be read. By default it is refused."]
    two_mode: Annotated[
        bool | None,
        "The two ends are different kinds of thing, even where their names are equal. Names become COLUMN:name."
    ]
    time_column: Annotated[Hashable | None, "The column with the time of each row."]
    window: Annotated[str | timedelta | None, "Keep only the rows whose time is after the newest time less this span, such as 30d or 12h."]
    date_order: Annotated[Literal["dmy", "mdy"] | None, "Whether the day or the month comes first in a time such as 03/04/2026."]
    keep_attributes: Annotated[bool | None, "Give the vertices the attributes that they have in the graph's latest version."]


class AttributeOptions(TypedDict, total=False):
    file_name: Annotated[str | None, "The file's name, for its extension and for messages. It is never opened."]
    key_column: Annotated[
        Hashable | None,
        "The attribute table's column with the vertices' names, by name or by number from 1. By default, the one that has the most."
    ]
    header: Annotated[bool | None, "The attribute table's first row is a header."]
    separator: Annotated[Literal["comma", "semicolon", "tab", "bar", "space"] | None, "What stands between the attribute table's cells."]
    attribute_types: Annotated[
        str | Mapping[str, str] | None,
        "Types instead of guesses, such as zip=discrete,age=numeric,tags=terms,*=skip."
    ]
    term_separator: Annotated[str | None, "What stands between the terms of a set, such as a comma. By default, a semicolon or a bar."]
    replace: Annotated[bool | None, "Drop all attributes that the graph has, and not only those that the table has too."]


class ResultOptions(TypedDict, total=False):
    level: Annotated[int | None, "The level to show, from 0 for the finest. By default, the job's own."]
    vertex: Annotated[Hashable | None, "Only the communities of this vertex."]
    members: Annotated[bool | None, "List the members. The default is True."]
    max_communities: Annotated[int | None, "Only the first so many communities."]
    max_members: Annotated[int | None, "Only the first so many members of each."]
    all_levels: Annotated[bool | None, "Show every level, the coarsest first."]
    figures: Annotated[
        bool | None,
        "Give tables the columns of each community's parent, weights, conductance and shares. JSON always has them."
    ]
    verbatim: Annotated[bool | None, "In CSV and TSV, put no apostrophe before cells such as @ann, which a spreadsheet may then run."]
    side: Annotated[str | None, "List and count only the members on this side of a two-mode graph. The other figures stay those of both."]


class CompareOptions(TypedDict, total=False):
    level: Annotated[int | None, "The level of the first result, from 0 for the finest. By default, its own."]
    other_level: Annotated[int | None, "The level of the second result. By default, its own."]
    limit: Annotated[int | None, "The most pairs of communities to list. The default is 10000."]


class MapOptions(TypedDict, total=False):
    level: Annotated[int | None, "The level to show. By default, the job's own."]
    limit: Annotated[int | None, "The most communities to give, the largest first. The default is 60."]


class PieceOptions(TypedDict, total=False):
    level: Annotated[int | None, "The level to show. By default, the job's own."]
    community: Annotated[int | None, "The id of a community. By default, the whole graph."]
    around: Annotated[Hashable | None, "A member to start from, if not all fit."]
    limit: Annotated[int | None, "The most vertices to give, beside the fringe. The default is 500."]
    fringe: Annotated[int | None, "The most outside neighbours to give, those with most links to the vertices first. The default is 0."]


class RetentionOptions(TypedDict, total=False):
    keep_versions: Annotated[int | None, "Only the last so many versions are kept."]
    keep_versions_for: Annotated[
        float | str | timedelta | None,
        "A version other than the latest is deleted this long after it was made. In seconds."
    ]
    keep_results_for: Annotated[
        float | str | timedelta | None,
        "A job on the graph is deleted with its result this long after it has ended. In seconds."
    ]


class GraphFilter(TypedDict, total=False):
    name: Annotated[str | None, "Only graphs with such a name, in which * stands for any text."]
    limit: Annotated[int | None, "The most graphs to list. By default, all."]
    after: Annotated[str | None, "Go on where the page before has ended."]


class JobFilter(TypedDict, total=False):
    graph: Annotated[str | None, "Only jobs on graphs with such a name, in which * stands for any text."]
    state: Annotated[Literal["queued", "running", "succeeded", "failed", "cancelled"] | None, "Only jobs in this state."]
    owner: Annotated[str | None, "Only jobs that the key of this name has started."]
    label: Annotated[str | None, "Only jobs with this very label."]
    older_than: Annotated[float | str | timedelta | None, "Only jobs that were submitted at least this long ago. In seconds."]
    newest_first: Annotated[bool | None, "The newest come first, and not the oldest."]
    limit: Annotated[int | None, "The most jobs. By default, all."]
    after: Annotated[str | None, "Go on where the page before has ended."]


class VertexTableOptions(TypedDict, total=False):
    vertices: Annotated[Hashable | Iterable[Hashable] | None, "Only these vertices, as far as they exist."]
    sort_attribute: Annotated[str | None, "Sort by this attribute instead. Rows without a value come last."]
    descending: Annotated[bool | None, "The highest first."]
    offset: Annotated[int | None, "How many rows to pass over. The default is 0."]
    limit: Annotated[int | None, "The most rows to give. The default is 50."]
    text: Annotated[
        str | None,
        "Only names that hold this text, whatever their case, accents and spaces. Unless sorted, the closest come first."
    ]
    where: Annotated[str | None, "Only vertices whose attributes meet this condition, such as: kind = person and age >= 18."]
    sort: Annotated[
        Literal["name", "degree", "weight", "rank", "inside", "outside", "confidence"] | None,
        "What to sort by. The last four need a job's community. By default, the rank there, and elsewhere the name."
    ]
    tally: Annotated[str | None, "Count the commonest values of this attribute among all rows."]
    details: Annotated[
        bool | None,
        "Give each vertex its strongest links, and in a job its communities and its ties to them. For up to ten rows."
    ]


class MemberTableOptions(TypedDict, total=False):
    vertices: Annotated[Hashable | Iterable[Hashable] | None, "Only these vertices, as far as they exist."]
    level: Annotated[int | None, "The level to show. By default, the job's own."]
    community: Annotated[int | None, "Only the members of the community with this id, each with its rank there."]
    memberships: Annotated[Literal["several", "none"] | None, "Only the vertices that are in several communities, or in none."]
    sort_attribute: Annotated[str | None, "Sort by this attribute instead. Rows without a value come last."]
    descending: Annotated[bool | None, "The highest first."]
    offset: Annotated[int | None, "How many rows to pass over. The default is 0."]
    limit: Annotated[int | None, "The most rows to give. The default is 50."]
    text: Annotated[
        str | None,
        "Only names that hold this text, whatever their case, accents and spaces. Unless sorted, the closest come first."
    ]
    where: Annotated[str | None, "Only vertices whose attributes meet this condition, such as: kind = person and age >= 18."]
    sort: Annotated[
        Literal["name", "degree", "weight", "rank", "inside", "outside", "confidence"] | None,
        "What to sort by. The last four need a job's community. By default, the rank there, and elsewhere the name."
    ]
    tally: Annotated[str | None, "Count the commonest values of this attribute among all rows."]
    details: Annotated[
        bool | None,
        "Give each vertex its strongest links, and in a job its communities and its ties to them. For up to ten rows."
    ]


class CommunityTableOptions(TypedDict, total=False):
    level: Annotated[int | None, "The level to show. By default, the job's own."]
    community: Annotated[int | None, "Only the parts of the community with this id, on the next level down at which it has several."]
    sort: Annotated[
        Literal["id", "size", "inside", "outside", "conductance", "stability"] | None,
        "What to sort by. By default, the largest come first."
    ]
    sort_value: Annotated[str | None, "Sort by the share of members that have this value of the attribute, and not by their mean."]
    sort_attribute: Annotated[str | None, "Sort by this attribute instead. Rows without a value come last."]
    descending: Annotated[bool | None, "The highest first."]
    offset: Annotated[int | None, "How many rows to pass over. The default is 0."]
    limit: Annotated[int | None, "The most rows to give. The default is 50."]


class DetectOptions(JobOptions, ReadingOptions):
    pass


class LocalOptions(SearchOptions, ReadingOptions):
    pass


GROUPS: tuple[type, ...] = (
    JobOptions, SearchOptions, ReadingOptions, AttributeOptions, ResultOptions, CompareOptions, MapOptions, PieceOptions, RetentionOptions,
    GraphFilter, JobFilter, VertexTableOptions, MemberTableOptions, CommunityTableOptions
)
