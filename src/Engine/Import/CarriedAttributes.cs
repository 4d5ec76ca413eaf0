using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>
/// Gives the vertices of a new import the attributes that their namesakes have in an earlier version. Both lists of names are sorted,
/// so it walks along the two together and holds only a page of the earlier one.
/// </summary>
/// <param name="names">Those of the import, sorted.</param>
internal sealed class CarriedAttributes(AttributeReader old, AttributeMerge merge, NameTable names, CancellationToken cancellation)
{
    private const int VerticesAtOnce = 4096;

    private readonly byte[] _digits = new byte[8];
    private int _kept;
    private int _lost;

    /// <summary>The values of each vertex of the import.</summary>
    public async IAsyncEnumerable<IEnumerable<(int, object)>> ReadRowsAsync()
    {
        int vertex = 0;
        await foreach ((int namesake, List<(int, object)> values) in MatchAsync())
        {
            for (; vertex <= namesake; vertex++)
            {
                yield return vertex == namesake ? values.Concat(merge.AddedOf(vertex)) : merge.AddedOf(vertex);
            }
        }

        for (; vertex < names.Sorted.Length; vertex++)
        {
            yield return merge.AddedOf(vertex);
        }
    }

    /// <summary>What became of the attributes, once the rows have been read.</summary>
    public string Describe(int version) =>
        $"Kept the attributes of {SafeText.Count(_kept, "vertex", "vertices")} from version {version}; " + (_lost == 0
            ? "none were lost."
            : $"lost those of {SafeText.Count(_lost, "vertex", "vertices")} that the file does not have.");

    /// <summary>The vertices of the import that keep any values, in rising order.</summary>
    private async IAsyncEnumerable<(int Vertex, List<(int, object)> Values)> MatchAsync()
    {
        NameIndex oldNames = old.Graph.OpenNames();
        int rowsAtOnce = old.PerPage(VerticesAtOnce);
        for (int place = 0, namesLoaded = 0, rowsLoaded = 0, vertex = 0; place < old.VertexCount; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            namesLoaded = place < namesLoaded ? namesLoaded : await oldNames.LoadNextAsync(place);
            if (place == rowsLoaded)
            {
                rowsLoaded = Math.Min(old.VertexCount, place + rowsAtOnce);
                await old.LoadAsync(place, rowsLoaded);
            }

            List<(int, object)> values = merge.KeptOf(old.Graph.NumberOf(place));
            if (values.Count > 0 && Seek(oldNames[place], ref vertex))
            {
                _kept++;
                yield return (vertex, values);
            }
            else if (values.Count > 0)
            {
                _lost++;
            }
        }
    }

    /// <summary>Moves on to the first vertex that does not sort before the name, and says whether it has that name.</summary>
    private bool Seek(ReadOnlySpan<byte> name, ref int vertex)
    {
        for (; vertex < names.Sorted.Length; vertex++)
        {
            int order = NameOrder.Compare(names.Name(names.Sorted[vertex], _digits), name);
            if (order >= 0)
            {
                return order == 0;
            }
        }

        return false;
    }
}
