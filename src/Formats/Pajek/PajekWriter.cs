using System.Buffers;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Pajek;

/// <summary>Pajek has no escapes, so what a label cannot hold is written as a character reference, as igraph does.</summary>
internal sealed class PajekWriter(IBufferWriter<byte> output, GraphShape shape) : NumberingWriter(output, shape)
{
    private bool _hasEdge;

    public override void Begin() => Write($"*Vertices {Shape.Vertices}\n");

    public override void WriteVertex(string name, int community, IReadOnlyDictionary<string, object>? values = null)
    {
        base.WriteVertex(name, community);
        string label = string.Concat(name.Select((c, place) => NeedsReference(name, place) ? $"&#{(int)c};" : $"{c}"));
        Write($"{NumberOf(name)} \"{label}\"\n");
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        Write($"{(_hasEdge ? "" : "*Edges\n")}{NumberOf(source)} {NumberOf(target)}{(Shape.Weighted ? " " + Number(weight) : "")}\n");
        _hasEdge = true;
    }

    public override void Finish() => Write(_hasEdge ? "" : "*Edges\n");

    /// <summary>An ampersand needs one only if a semicolon follows, which could make it look like a reference itself.</summary>
    private static bool NeedsReference(string name, int place) =>
        name[place] is '"' or '\\' or < ' ' || (name[place] == '&' && name.IndexOf(';', place) > 0);
}
