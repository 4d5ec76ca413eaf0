namespace Coterie.Formats.Graphs;

/// <summary>For the formats in which a vertex has both an id and a label.</summary>
internal static class VertexLabels
{
    /// <summary>Whether every vertex has a label of its own, which is then its name. Notes it if only some have.</summary>
    public static bool AreNames(IEnumerable<string?> labels, long vertices, InputFile file)
    {
        int distinct = labels.Where(label => !string.IsNullOrEmpty(label)).Distinct().Count();
        if (distinct > 0 && distinct < vertices)
        {
            file.Note("Not every vertex has a label of its own, so vertices are named by their ids.");
        }

        return distinct == vertices;
    }
}
