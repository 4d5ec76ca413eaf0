using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>Which rows of a sorted table to give.</summary>
[GenerateSerializer, Immutable, Alias("coterie.table-options")]
public abstract record TableOptions
{
    private protected TableOptions()
    {
    }

    [Id(0), Option("Sort by this attribute instead. Rows without a value come last.")]
    public string? SortAttribute { get; init; }

    [Id(1), Option("The highest first.")]
    public bool Descending { get; init; }

    [Id(2), Option("How many rows to pass over.", AtLeast = 0)]
    public int Offset { get; init; }

    [Id(3), Option("The most rows to give.", AtLeast = 0, AtMost = SubgraphOptions.MostNames)]
    public int Limit { get; init; } = 50;
}

/// <summary>Which vertices a <see cref="VertexTable"/> has. A vertex must meet every condition that is given.</summary>
[GenerateSerializer, Immutable, Alias("coterie.vertex-choice")]
public abstract record VertexChoice : TableOptions
{
    private const int MostDetailed = 10;

    private protected VertexChoice()
    {
    }

    /// <summary>Only these, as far as they exist. Null for all.</summary>
    [Id(0)]
    public IReadOnlyList<string>? Vertices { get; init => field = value?.ToArray(); }

    [Id(1), Option("Only names that hold this text, whatever their case, accents and spaces. Unless sorted, the closest come first.")]
    public string? Text { get; init; }

    [Id(2), Option("Only vertices whose attributes meet this condition, such as: kind = person and age >= 18.")]
    public string? Where { get; init; }

    [Id(3)]
    [Option(
        "What to sort by. The last four need a job's community. By default, the rank there, and elsewhere the name.",
        Choices = ["name", "degree", "weight", "rank", "inside", "outside", "confidence"])]
    public string? Sort { get; init; }

    [Id(4), Option("Count the commonest values of this attribute among all rows.")]
    public string? Tally { get; init; }

    [Id(5), Option("Give each vertex its strongest links, and in a job its communities and its ties to them. For up to ten rows.")]
    public bool Details { get; init; }

    /// <exception cref="CoterieException">An option is out of its range, or the list is too long.</exception>
    public void Check()
    {
        OptionSet.Validate(this);
        SubgraphOptions.CheckNames("vertices", Vertices);
        if (Details && Math.Min(Limit, Vertices?.Count ?? Limit) > MostDetailed)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, $"Details are for at most {MostDetailed} rows; give a lower limit.");
        }
    }
}

/// <summary>Which of a graph's vertices to list.</summary>
[GenerateSerializer, Immutable, Alias("coterie.vertex-table-options")]
public sealed record VertexTableOptions : VertexChoice;

/// <summary>Which of the vertices that a job has worked on to list.</summary>
[GenerateSerializer, Immutable, Alias("coterie.job-vertex-table-options")]
public sealed record JobVertexTableOptions : VertexChoice
{
    [Id(0), Option("The level to show. By default, the job's own.", AtLeast = 0)]
    public int? Level { get; init; }

    [Id(1), Option("Only the members of the community with this id, each with its rank there.", AtLeast = 0)]
    public int? Community { get; init; }

    [Id(2), Option("Only the vertices that are in several communities, or in none.", Choices = ["several", "none"])]
    public string? Memberships { get; init; }
}

/// <summary>Which communities of a job's result to list.</summary>
[GenerateSerializer, Immutable, Alias("coterie.community-table-options")]
public sealed record CommunityTableOptions : TableOptions
{
    [Id(0), Option("The level to show. By default, the job's own.", AtLeast = 0)]
    public int? Level { get; init; }

    [Id(1), Option("Only the parts of the community with this id, on the next level down at which it has several.", AtLeast = 0)]
    public int? Community { get; init; }

    [Id(2)]
    [Option(
        "What to sort by. By default, the largest come first.",
        Choices = ["id", "size", "inside", "outside", "conductance", "stability"])]
    public string? Sort { get; init; }

    [Id(3), Option("Sort by the share of members that have this value of the attribute, and not by their mean.")]
    public string? SortValue { get; init; }
}
