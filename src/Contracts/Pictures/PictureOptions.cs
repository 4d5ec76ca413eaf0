using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>How large a piece of a graph may be.</summary>
public abstract record SubgraphLimits
{
    private protected SubgraphLimits()
    {
    }

    [Option("The most vertices to give, beside the fringe.", AtLeast = 1, AtMost = 2000)]
    public int Limit { get; init; } = 500;

    [Option("The most outside neighbours to give, those with most links to the vertices first.", AtLeast = 0, AtMost = 500)]
    public int Fringe { get; init; }
}

/// <summary>Which piece of a graph to cut out.</summary>
public sealed record SubgraphOptions : SubgraphLimits
{
    /// <summary>The most names in each of the two lists.</summary>
    public const int MostNames = 10_000;

    /// <summary>Null for the whole graph.</summary>
    public IReadOnlyList<string>? Vertices { get; init; }

    /// <summary>More of the vertices, which come first if not all fit.</summary>
    public IReadOnlyList<string>? Seeds { get; init; }

    /// <exception cref="CoterieException">An option is out of its range, or a list is too long.</exception>
    public void Check()
    {
        OptionSet.Validate(this);
        CheckNames("vertices", Vertices);
        CheckNames("seeds", Seeds);
    }

    internal static void CheckNames(string field, IReadOnlyList<string>? names)
    {
        if (names?.Count > MostNames)
        {
            throw new CoterieException(ErrorCodes.LimitExceeded, $"The field {field} has more than the limit of {MostNames:N0} names.");
        }
    }
}

/// <summary>Which piece of a job's result to cut out.</summary>
public sealed record JobSubgraphOptions : SubgraphLimits
{
    [Option("The level to show. By default, the job's own.", AtLeast = 0)]
    public int? Level { get; init; }

    [Option("The id of a community. By default, the whole graph.", AtLeast = 0)]
    public int? Community { get; init; }

    [Option("A member to start from, if not all fit.")]
    public string? Around { get; init; }
}

/// <summary>Which communities a <see cref="CommunityMap"/> shows.</summary>
public sealed record MapOptions
{
    [Option("The level to show. By default, the job's own.", AtLeast = 0)]
    public int? Level { get; init; }

    [Option("The most communities to give, the largest first.", AtLeast = 1, AtMost = 500)]
    public int Limit { get; init; } = 60;
}
