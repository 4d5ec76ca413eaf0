using Coterie.Algorithms;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Exclusions;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Formats;

namespace Coterie.Engine.Searches;

/// <summary>
/// What the searches of one request see: a stored version with its permanent numbers, or else what an exclusion leaves of it,
/// numbered as an import of that would be. It has one user.
/// </summary>
internal sealed class SearchedGraph
{
    private readonly GraphOpener _opener;
    private readonly GraphContent _content;
    private readonly StoredGraph _stored;
    private InducedView? _view;

    private SearchedGraph(GraphOpener opener, GraphContent content, StoredGraph stored, Remainder? remainder)
    {
        _opener = opener;
        _content = content;
        _stored = stored;
        Part = remainder;
    }

    /// <summary>Null without an exclusion.</summary>
    public Remainder? Part { get; }

    /// <summary>Its rows are good until <see cref="Release"/>.</summary>
    public IGraphView View => Part is null ? _stored : _view ??= Part.Graph.OpenPart(_stored);

    /// <summary>How many vertices are left out. Null without an exclusion.</summary>
    public int? Excluded => _stored.VertexCount - Part?.Graph.VertexCount;

    public static async ValueTask<SearchedGraph> OpenAsync(
        GraphOpener opener, GraphContent content, StoredGraph stored, SearchMethod method)
    {
        if (Exclusion.Of(method) is not { } exclusion)
        {
            return new(opener, content, stored, remainder: null);
        }

        // A write is never repeated, so these three say what the version holds.
        ColumnId id = new(content.Base, $"remainder/{content.Layers.LastOrDefault().Write:N}/{content.Attributes:N}/{exclusion.Hash()}");
        Scope scope = await opener.DeriveAsync(id, () => MeasureAsync(opener, content, exclusion), made => made.Bytes);
        OrderedGraph whole = await opener.OpenInNameOrderAsync(content);
        return new(opener, content, stored, new(exclusion, id, whole.Within(scope)));
    }

    /// <exception cref="CoterieException">There is no such vertex, or it is excluded.</exception>
    public async ValueTask<int> FindSeedAsync(string name)
    {
        int number = await _stored.Names.FindAsync(name);
        if (number < 0)
        {
            OrderedGraph ordered = await _opener.OpenInNameOrderAsync(_content);
            throw await NameSuggestions.UnknownAsync(ordered.OpenNames(), name);
        }

        int vertex = Part?.Graph.VertexWith(number) ?? number;
        return vertex >= 0 ? vertex : throw new CoterieException(
            ErrorCodes.InvalidOption, $"The seed {SafeText.Quote(name)} is excluded by {Part!.Exclusion.Flags}.");
    }

    /// <summary>The names of vertices that are given in rising order, in name order.</summary>
    public ValueTask<string[]> NameAsync(int[] vertices) => Part is null
        ? _stored.Names.GetSortedAsync(vertices)
        : _stored.Names.GetAsync(Array.ConvertAll(vertices, Part.Graph.NumberOf));

    /// <summary>The same vertices in the order of those names, once they have been asked for.</summary>
    public int[] SortByName(int[] vertices) => Part is null ? _stored.Names.SortByName(vertices) : vertices;

    /// <summary>Lets go of the rows that a search has read.</summary>
    public void Release()
    {
        _stored.Release();
        _view?.Release();

        // After edits of vertices, the view that puts them in name order holds rows too.
        _view = Part?.Graph.Order is null ? _view : null;
    }

    private static async Task<Scope> MeasureAsync(GraphOpener opener, GraphContent content, Exclusion exclusion)
    {
        AttributeReader attributes = await opener.OpenAttributesAsync(content);
        await Reservation.GrowCurrentAsync(Scope.BytesToMeasure(attributes.VertexCount));
        int[] kept = await new VertexFilter(exclusion, attributes).KeepAsync(candidates: null);
        return await Scope.MeasureAsync(attributes.Graph.Open, kept);
    }

    /// <param name="Id">Names the version and the exclusion in the cache.</param>
    public sealed record Remainder(Exclusion Exclusion, ColumnId Id, OrderedGraph Graph);
}
