namespace Coterie.Formats;

/// <summary>What the user said about a file. Whatever is null is worked out from the file.</summary>
public sealed record ReadingHints
{
    public string? Format { get; init; }

    public bool Unweighted { get; init; }

    public bool? Header { get; init; }

    public string? Separator { get; init; }

    public string? SourceColumn { get; init; }

    public string? TargetColumn { get; init; }

    public string? WeightColumn { get; init; }
}
