using System.Buffers;

namespace Coterie.Formats.Graphs;

/// <summary>For formats whose edges join numbers. Vertices count from 1, in the order in which they come.</summary>
public abstract class NumberingWriter(IBufferWriter<byte> output, GraphShape shape) : GraphWriter(output, shape)
{
    protected const string NamesAreLost = "This format has no names, so vertices are numbered from 1 in name order.";

    private readonly Dictionary<string, int> _places = [];

    public override void WriteVertex(string name, int community, IReadOnlyDictionary<string, object>? values = null)
    {
        if (Shape.PlaceOf is null)
        {
            _places.Add(name, _places.Count);
        }
    }

    protected int NumberOf(string name) => 1 + (Shape.PlaceOf?.Invoke(name) ?? _places[name]);
}
