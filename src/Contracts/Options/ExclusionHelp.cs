namespace Coterie.Contracts.Options;

/// <summary>The help of the options by which both searches and jobs leave vertices out.</summary>
internal static class ExclusionHelp
{
    public const string Names = "Work as if these vertices were not in the graph.";

    public const string Where =
        "Work as if the vertices with such attributes were not in the graph, as in: kind in (merchant, bank) or age < 18.";

    public const string Degree = "Work as if the vertices with more neighbours than this, before any exclusion, were not in the graph.";
}
