using Coterie.Formats;

namespace Coterie.Engine.Names;

/// <summary>One side of a two-mode graph. Its vertices are named <c>SIDE:name</c>, so they are consecutive in name order.</summary>
internal sealed record GraphSide(string Name)
{
    public string Prefix { get; } = Name + ":";

    /// <summary>The side that <c>--side</c> asks for.</summary>
    /// <param name="sides">Those of the graph. Null if it has none.</param>
    public static GraphSide Require(string[]? sides, string wanted)
    {
        if (sides is null)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, "--side needs a graph with two sides, which is one read with --two-mode.");
        }

        return Find(sides, wanted) ?? throw new CoterieException(
            ErrorCodes.InvalidOption,
            $"The graph has no side {SafeText.Quote(wanted)}; its sides are {string.Join(" and ", sides.Select(SafeText.Quote))}.");
    }

    /// <summary>Case matters only where the sides differ in nothing else.</summary>
    public static GraphSide? Find(string[] sides, string wanted)
    {
        string? name = sides.Contains(wanted) ? wanted : Array.Find(sides, side => side.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return name is null ? null : new(name);
    }

    public bool Holds(string vertex) => vertex.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>The places of its vertices among these names.</summary>
    public async ValueTask<(int First, int End)> LocateAsync(NameIndex names)
    {
        // The semicolon is the character after the colon.
        int first = await names.FindAsync(Prefix);
        int end = await names.FindAsync(Name + ";");
        names.Release();
        return (first < 0 ? ~first : first, end < 0 ? ~end : end);
    }
}
