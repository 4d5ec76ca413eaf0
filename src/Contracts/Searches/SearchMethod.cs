using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>A way to find the community of some seeds, with its options. These are the options that all ways share.</summary>
[GenerateSerializer, Immutable, Alias("coterie.search-method")]
public abstract record SearchMethod
{
    private protected SearchMethod()
    {
    }

    [Id(0), Option("Breaks ties. The same value gives the same answer.")]
    public long RandomSeed { get; init; }

    [Id(1), Option("Repeat with this many random seeds, and report how far the answers agree.", AtLeast = 1, AtMost = 10_000)]
    public int Runs { get; init; } = 1;

    [Id(2), Option("Stop at this many members, with the best answer so far.", AtLeast = 1, AtMost = 1_000_000)]
    public int MaxSize { get; init; } = 10_000;

    [Id(3), Option("Stop a run after this many counted steps, with the best answer so far. The default is a second or two.", AtLeast = 1)]
    public long Effort { get; init; } = 300_000_000;

    [Id(4), Option("Fail a search that takes longer than this, with its wait for a thread.", Above = 0, AtMost = 3600)]
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    [Id(5), Option(ExclusionHelp.Names, Kernels = 3)]
    public IReadOnlyList<string>? Exclude { get; init => field = NameList.Of(value); }

    [Id(6), Option(ExclusionHelp.Where, Kernels = 3)]
    public string? ExcludeWhere { get; init; }

    [Id(7), Option(ExclusionHelp.Degree, AtLeast = 0, Kernels = 3)]
    public int? MaxDegree { get; init; }

    [Id(8), Option("Rank the members, and give each one's weight inside and outside and its strongest chain from a seed.", Kernels = 3)]
    public bool Explain { get; init; }

    [Id(9), Option("Give the community its central members, its key attributes and a name.", Kernels = 3)]
    public bool Describe { get; init; }

    [Id(10), Option(SideHelp.Text, Kernels = 3)]
    public string? Side { get; init; }

    /// <summary>Whether any option is set that leaves vertices out of the graph.</summary>
    public bool HasExclusions() => Exclude is not null || ExcludeWhere is not null || MaxDegree is not null;

    public sealed override string ToString() => RecordText.OfMethod(this);
}

/// <summary>The figures that belong to a search's method.</summary>
[GenerateSerializer, Immutable, Alias("coterie.search-details")]
public abstract record SearchDetails
{
    private protected SearchDetails()
    {
    }

    /// <summary>With several runs: the size of the intersection of their answers over that of the union.</summary>
    [Id(0)]
    public double? Stability { get; init; }
}
