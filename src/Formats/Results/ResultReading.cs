namespace Coterie.Formats.Results;

/// <summary>What a user has chosen about a file of results, and the flags that messages may advise.</summary>
public sealed record ResultReading
{
    /// <summary>Null for the file's own.</summary>
    public int? Level { get; init; }

    /// <summary>Null if no flag chooses the level.</summary>
    public string? LevelFlag { get; init; }

    /// <summary>Whether the file holds known groups, so that <c>--truth-format</c> can choose its layout.</summary>
    public bool IsTruth { get; init; }

    /// <summary>What <c>--truth-format</c> has chosen.</summary>
    public string? Layout { get; init; }
}
