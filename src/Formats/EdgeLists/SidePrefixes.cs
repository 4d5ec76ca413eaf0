using System.Text;

namespace Coterie.Formats.EdgeLists;

/// <summary>What is put before the names of the two ends, where the same id means one vertex as a source and another as a target.</summary>
internal sealed class SidePrefixes(string source, string target)
{
    public byte[] Source { get; } = Encoding.UTF8.GetBytes(source);

    public byte[] Target { get; } = Encoding.UTF8.GetBytes(target);

    /// <summary>For Neo4j's different id spaces, as in <c>:START_ID(Person)</c> and <c>:END_ID(Film)</c>. Else null.</summary>
    public static SidePrefixes? OfIdSpaces(EdgeLayout layout, InputFile file)
    {
        if (SpaceOf(layout.Source) is not { } first || SpaceOf(layout.Target) is not { } second || first == second)
        {
            return null;
        }

        file.Note($"The ends have different id spaces, so names start with {SafeText.Quote(first)} or {SafeText.Quote(second)}.");
        return new(first, second);

        string? SpaceOf(int column) =>
            layout.Titles.ElementAtOrDefault(column)?.Split(':', '(', ')') is [_, "START_ID" or "END_ID", var space, ..]
                ? space + ":"
                : null;
    }
}
