using System.Globalization;
using Coterie.Algorithms;
using Coterie.Engine.Budget;
using Coterie.Engine.Exclusions;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;

namespace Coterie.Engine.Tables;

/// <summary>Chooses, sorts and describes the rows of one <see cref="VertexTable"/>.</summary>
/// <param name="ranks">Null unless the table is that of a community.</param>
internal sealed class VertexLister(AttributeReader attributes, VertexChoice options, MemberRanks? ranks = null)
{
    /// <summary>For each vertex that may be listed: its number in a few lists, its key and its rank.</summary>
    public const int BytesPerVertex = 64;

    private const int VerticesAtOnce = 1 << 12;
    private const int MostLinks = 10;
    private const int MostValues = 50;
    private const int MostValuesCounted = 100_000;

    private readonly OrderedGraph _graph = attributes.Graph;

    /// <param name="among">In rising order, or null for all vertices.</param>
    /// <param name="complete">Adds to the row of a vertex, whose edges are loaded in the view.</param>
    public async Task<VertexTable> ListAsync(int[]? among, Func<int, IGraphView, VertexRow, Task<VertexRow>>? complete = null)
    {
        int[] chosen = await ChooseAsync(among);
        int[] page = await SortAsync(chosen);
        ValueCount[]? tally = options.Tally is { } attribute ? await TallyAsync(attribute, chosen) : null;
        IGraphView view = _graph.Open();
        await view.LoadRowsAsync(page);
        await view.LoadStrengthsAsync(page);
        await attributes.LoadNumbersAsync(page.Select(_graph.NumberOf));
        await Reservation.GrowCurrentAsync(page.Sum(vertex => Footprint.OfStrings(
            attributes.Columns.Length + 1, attributes.RowOf(_graph.NumberOf(vertex)).Length)));
        List<VertexRow> rows = [];
        foreach ((int vertex, string name) in page.Zip(await _graph.OpenNames().GetAsync(page)))
        {
            Dictionary<string, object> values =
                attributes[vertex].ToDictionary(own => attributes.Columns[own.Attribute].Name, own => own.Value);
            VertexRow row = new(name, view.Neighbours(vertex).Length, view.Strength(vertex), values)
            {
                Standing = ranks?.Of(vertex),
                Links = options.Details ? await FindLinksAsync(view, vertex) : null,
            };
            rows.Add(complete is null ? row : await complete(vertex, view, row));
        }

        return new(chosen.Length, [.. rows]) { Tally = tally };
    }

    private static string[] TextsOf(object? value) => value switch
    {
        null => [],
        string[] terms => terms,
        _ => [Convert.ToString(value, CultureInfo.InvariantCulture)!],
    };

    private static int CompareValues(object? first, object? second) =>
        first is double number ? number.CompareTo(second) : StringComparer.OrdinalIgnoreCase.Compare(first, second);

    /// <summary>In name order, or with a text the closest first.</summary>
    private async Task<int[]> ChooseAsync(int[]? among)
    {
        if (options.Vertices is { } listed)
        {
            among = Among(await FindAsync(listed));
        }

        await Reservation.GrowCurrentAsync((long)BytesPerVertex * (among?.Length ?? _graph.VertexCount));
        int[] chosen = options.Text is { } text
            ? Among(await NameFinder.FindAsync(_graph.OpenNames(), text))
            : among ?? [.. Enumerable.Range(0, _graph.VertexCount)];
        if (options.Where is not { } where)
        {
            return chosen;
        }

        List<int> matching = [];
        await new AttributeScan(attributes, "--where").MatchAsync(where, chosen, matching.Add);
        return [.. matching];

        int[] Among(int[] found) => among is null ? found : Array.FindAll(found, vertex => Array.BinarySearch(among, vertex) >= 0);
    }

    private async Task<int[]> FindAsync(IReadOnlyList<string> listed)
    {
        NameIndex names = _graph.OpenNames();
        SortedSet<int> found = [];
        foreach (string name in listed)
        {
            found.Add(await names.FindAsync(name));
        }

        return [.. found.Where(vertex => vertex >= 0)];
    }

    private async Task<int[]> SortAsync(int[] chosen)
    {
        if (options.SortAttribute is { } attribute)
        {
            List<object?> values = new(chosen.Length);
            await new AttributeScan(attributes, "--sort-attribute").ReadAsync(
                [attribute], chosen, (_, cells) => values.Add(cells[0] is string[] terms ? string.Join(';', terms) : cells[0]));
            return RowOrder.Page<object>(chosen, [.. values], options, Comparer<object?>.Create(CompareValues));
        }

        return (options.Sort ?? (ranks is not null && options.Text is null ? "rank" : null)) switch
        {
            null => RowOrder.Page(chosen, options),
            "name" => RowOrder.Page([.. chosen.Order()], options),
            "degree" => RowOrder.Page(chosen, await WeighAsync(chosen, countsEdges: true), options),
            "weight" => RowOrder.Page(chosen, await WeighAsync(chosen, countsEdges: false), options),
            var figure => RowOrder.Page(chosen, Array.ConvertAll(chosen, FigureOf(figure)), options),
        };
    }

    private Converter<int, double?> FigureOf(string figure) => (ranks, figure) switch
    {
        (null, _) => throw new CoterieException(ErrorCodes.InvalidOption, $"Only the members of a community can be sorted by {figure}."),
        (_, "rank") => member => ranks.Of(member).Rank,
        (_, "inside") => member => ranks.Of(member).WeightInside,
        (_, "outside") => member => ranks.Of(member).WeightOutside,
        _ => member => ranks.Of(member).Confidence,
    };

    private async Task<double[]> WeighAsync(int[] vertices, bool countsEdges)
    {
        // The rows are held a piece at a time, so they must not add up in the reservation of the request.
        Reservation.Current = null;
        List<double> weights = new(vertices.Length);
        foreach (int[] piece in vertices.Chunk(VerticesAtOnce))
        {
            // Without weights a strength is a degree, and costs far less than a row.
            IGraphView view = _graph.Open();
            bool needsRows = countsEdges && view.Weighted;
            await (needsRows ? view.LoadRowsAsync(piece) : view.LoadStrengthsAsync(piece));
            weights.AddRange(piece.Select(vertex => needsRows ? view.Neighbours(vertex).Length : view.Strength(vertex)));
        }

        return [.. weights];
    }

    private async Task<ValueCount[]> TallyAsync(string attribute, int[] vertices)
    {
        Dictionary<string, int> counts = [];
        await new AttributeScan(attributes, "--tally").ReadAsync([attribute], vertices, (_, cells) =>
        {
            // An attribute such as an address has a value for each vertex, and none of them is common.
            foreach (string value in TextsOf(cells[0]).Where(value => counts.Count < MostValuesCounted || counts.ContainsKey(value)))
            {
                counts[value] = counts.GetValueOrDefault(value) + 1;
            }
        });
        return [.. counts.OrderByDescending(count => count.Value).Take(MostValues).Select(count => new ValueCount(count.Key, count.Value))];
    }

    private async Task<VertexLink[]> FindLinksAsync(IGraphView view, int vertex)
    {
        int[] neighbours = [.. view.Neighbours(vertex)];
        double[] weights = [.. view.Weights(vertex)];
        int[] strongest = [.. Enumerable.Range(0, neighbours.Length).OrderByDescending(WeightAt).Take(MostLinks)];
        string[] names = await _graph.OpenNames().GetAsync(Array.ConvertAll(strongest, place => neighbours[place]));
        return [.. names.Zip(strongest, (name, place) => new VertexLink(name, WeightAt(place)))];

        double WeightAt(int place) => view.Weighted ? weights[place] : 1;
    }
}
