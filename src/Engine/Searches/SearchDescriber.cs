using Coterie.Algorithms.Describing;
using Coterie.Algorithms.Explaining;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Describing;
using Coterie.Engine.Graphs;

namespace Coterie.Engine.Searches;

/// <summary>Gives a search's answer the description that a job would give such a community by default. It has one user.</summary>
internal sealed class SearchDescriber
{
    private static readonly DescribingRules Rules = DescribingInputs.RulesOf(new AutoPartition());

    private readonly SetDescriber _describer;
    private readonly Converter<int, int>? _placeOf;

    /// <param name="placeOf">Where a vertex of the search is among the values. Null if there are none.</param>
    private SearchDescriber(VertexValues values, Converter<int, int>? placeOf)
    {
        _describer = new(values, Rules);
        _placeOf = placeOf;
    }

    /// <summary>A name says how a community differs from the whole graph, so all values are read once, and cached.</summary>
    public static async ValueTask<SearchDescriber> OpenAsync(GraphOpener opener, GraphContent content, SearchedGraph searched)
    {
        if (content.Attributes is not { } write)
        {
            return new(new([]), placeOf: null);
        }

        // Without an exclusion, the values outlast the edits that change only edges.
        VertexSetId vertices = await opener.IdentifyVerticesAsync(content);
        ColumnId id = new(write, $"values/{searched.Part?.Id.ToString() ?? vertices.ToString()}");
        OrderedGraph graph = searched.Part?.Graph ?? await opener.OpenInNameOrderAsync(content);
        VertexValues values = await opener.DeriveAsync(id, ReadValuesAsync, read => read.Bytes);
        return new(values, searched.Part is null ? graph.VertexWith : vertex => vertex);

        async Task<VertexValues> ReadValuesAsync() => await ReadAsync((await opener.OpenAttributesAsync(content)).For(graph));
    }

    /// <param name="members">Those of the result, in its order.</param>
    public SearchResult Describe(SearchResult result, MemberGraph members)
    {
        if (result.Size == 0)
        {
            return result;
        }

        // Both the members and the values are in name order, so the places rise.
        int[] places = _placeOf is null
            ? [.. Enumerable.Range(0, result.Size)]
            : Array.ConvertAll(members.Vertices[..result.Size].ToArray(), _placeOf);
        Descriptions described = _describer.DescribeAlone(places, members.WeightsInside.ToArray());
        string[] central = Array.ConvertAll(described.CentralOf(0).ToArray(), place => result.Members[Array.BinarySearch(places, place)]);
        return result with
        {
            Name = described.NameOf(0, central),
            Central = central,
            Centralities = described.ScoresOf(0).ToArray(),
            Keys = described.KeysOf(0),
            Shares = described.SharesOf(0),
        };
    }

    private static async Task<VertexValues> ReadAsync(AttributeReader attributes)
    {
        VertexValues values = DescribingInputs.StartValues(attributes);
        int atOnce = attributes.PerPage(DescribingInputs.VerticesAtOnce);
        while (values.Vertices < attributes.VertexCount)
        {
            long before = values.Bytes;
            int end = Math.Min(attributes.VertexCount, values.Vertices + atOnce);
            await attributes.LoadAsync(values.Vertices, end);
            DescribingInputs.AddVertices(values, attributes, end);
            await Reservation.GrowCurrentAsync(values.Bytes - before);
        }

        return values;
    }
}
