using System.Text.RegularExpressions;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Dot;

/// <summary>
/// One pass over Graphviz's DOT language.
/// A subgraph at the end of an edge stands for all its nodes, and a node's label is its id unless it has one.
/// In a strict graph, an edge that is given again only changes its attributes.
/// </summary>
internal sealed partial class DotParser(InputFile file, Action<NodeOrEdge> take) : IDisposable
{
    // Two short lists of nodes can stand for more edges than could ever be read.
    private const long MostEdgesOfOneStep = 1 << 22;

    // Each mention of a node takes this much beside its name, because each end of an edge is a list of its own.
    private const int BytesPerMention = 256;

    private readonly DotTokenizer _tokens = new(file);
    private readonly HashSet<string> _declared = [];
    private readonly OrderedDictionary<(string, string), NodeOrEdge> _strictEdges = [];
    private long _statementBytes;
    private bool _isStrict;
    private bool _isDirected;

    public void Parse()
    {
        _tokens.Advance();
        _isStrict = AcceptKeyword("strict");
        _isDirected = AcceptKeyword("digraph");
        if (!_isDirected && !AcceptKeyword("graph"))
        {
            throw Expected("'graph' or 'digraph'");
        }

        ReadGraphName();
        ReadBody(new(parent: null), depth: 1);
        if (!Accept(DotTokenizer.End))
        {
            throw file.ErrorAt(_tokens.Line, "something follows the graph, and a file may hold only one");
        }

        foreach (NodeOrEdge edge in _strictEdges.Values)
        {
            take(edge);
        }
    }

    public void Dispose() => _tokens.Dispose();

    private InputException Expected(string what) =>
        file.ErrorAt(_tokens.Line, $"DOT needs {what} where {SafeText.Quote(_tokens.Text)} stands");

    private bool Accept(char kind) => AdvanceIf(_tokens.Kind == kind);

    private bool AcceptKeyword(string keyword) => AdvanceIf(_tokens.IsKeyword(keyword));

    private bool AdvanceIf(bool matches)
    {
        if (matches)
        {
            _tokens.Advance();
        }

        return matches;
    }

    private string? ReadGraphName() => _tokens.Kind == '{' ? null : ReadId().Text;

    private FieldValue ReadId()
    {
        long line = _tokens.Line;
        List<string> parts = [];
        do
        {
            parts.Add(_tokens.Kind is DotTokenizer.Word or DotTokenizer.Quoted ? _tokens.Text : throw Expected("a name"));
            _statementBytes += BytesPerMention + InputFile.SizeOf(_tokens.Text);
            file.KeepBriefly(_statementBytes);
            _tokens.Advance();
        }
        while (Accept('+'));
        return new(string.Concat(parts), line);
    }

    private void ReadBody(DotScope scope, int depth)
    {
        file.CheckNesting(depth, _tokens.Line);
        if (!Accept('{'))
        {
            throw Expected("'{'");
        }

        while (!Accept('}'))
        {
            // All names of a statement are held until it ends, with those of its subgraphs.
            _statementBytes = depth > 1 ? _statementBytes : 0;
            if (AcceptKeyword("edge"))
            {
                ReadAttributes(scope.EdgeDefaults);
            }
            else if (AcceptKeyword("node"))
            {
                ReadAttributes(scope.NodeDefaults);
            }
            else if (AcceptKeyword("graph"))
            {
                ReadAttributes(into: []);
            }
            else if (!Accept(';'))
            {
                ReadStatement(scope, depth);
            }
        }
    }

    private void ReadStatement(DotScope scope, int depth)
    {
        bool isSubgraph = _tokens.Kind == '{' || _tokens.IsKeyword("subgraph");
        List<IReadOnlyList<FieldValue>> ends = [ReadEnd(scope, depth)];
        while (Accept('-'))
        {
            ends.Add(ReadEnd(scope, depth));
        }

        Dictionary<string, FieldValue> given = [];
        ReadAttributes(given);
        foreach (FieldValue node in ends.Count == 1 && !isSubgraph ? ends[0] : [])
        {
            Declare(node, given);
        }

        Dictionary<string, FieldValue> attributes = ends.Count > 1 ? scope.ForEdge(given) : [];
        for (int step = 1; step < ends.Count; step++)
        {
            Connect(ends[step - 1], ends[step], attributes, given);
        }
    }

    /// <param name="given">Those of the attributes that are not defaults.</param>
    private void Connect(
        IReadOnlyList<FieldValue> sources,
        IReadOnlyList<FieldValue> targets,
        Dictionary<string, FieldValue> attributes,
        Dictionary<string, FieldValue> given)
    {
        if ((long)sources.Count * targets.Count > MostEdgesOfOneStep)
        {
            string cause = $"one statement stands for more than {MostEdgesOfOneStep} edges, the most that can be read";
            throw file.ErrorAt(sources[0].Line, cause, overLimit: true);
        }

        foreach (FieldValue source in sources)
        {
            foreach (FieldValue target in targets)
            {
                Add(new(isEdge: true, source.Line) { Source = source, Target = target, Fields = attributes }, given);
            }
        }
    }

    private void Add(NodeOrEdge edge, Dictionary<string, FieldValue> given)
    {
        if (!_isStrict)
        {
            take(edge);
            return;
        }

        string source = edge.Source!.Value.Text;
        string target = edge.Target!.Value.Text;
        (string, string) ends = _isDirected || string.CompareOrdinal(source, target) <= 0 ? (source, target) : (target, source);
        file.Keep(BytesPerMention * (2L + edge.Fields.Count));
        _strictEdges[ends] = _strictEdges.TryGetValue(ends, out NodeOrEdge? earlier)
            ? new(isEdge: true, edge.Line) { Source = edge.Source, Target = edge.Target, Fields = DotScope.Merge(earlier.Fields, given) }
            : edge;
    }

    private IReadOnlyList<FieldValue> ReadEnd(DotScope scope, int depth)
    {
        if (AcceptKeyword("subgraph") || _tokens.Kind == '{')
        {
            DotScope subgraph = scope.Open(ReadGraphName(), file);
            ReadBody(subgraph, depth + 1);
            return subgraph.Nodes;
        }

        List<FieldValue> nodes = [];
        do
        {
            FieldValue node = ReadId();

            // What looked like a node may be a setting, as in rankdir=LR. A node may have a port, as in a:north.
            bool isSetting = _tokens.Kind == '=';
            while (Accept(isSetting ? '=' : ':'))
            {
                ReadId();
            }

            if (isSetting)
            {
                continue;
            }

            nodes.Add(node);
            scope.Add(node, file);
            if (_declared.Add(node.Text))
            {
                Declare(node, scope.ForNode(new() { ["label"] = node with { Text = @"\N" } }));
            }
        }
        while (Accept(','));
        return nodes;
    }

    private void Declare(FieldValue node, Dictionary<string, FieldValue> attributes)
    {
        Dictionary<string, FieldValue> fields = attributes.ToDictionary(entry => entry.Key, entry => UnescapeBackslashes(entry.Value));
        if (attributes.TryGetValue("label", out FieldValue label))
        {
            string shown = Escape().Replace(label.Text, match => match.Value switch { @"\N" => node.Text, @"\\" => @"\", _ => "\n" });
            fields["label"] = label with { Text = shown };
        }

        take(new(isEdge: false, node.Line) { Id = node, Fields = fields });
    }

    private static FieldValue UnescapeBackslashes(FieldValue value) =>
        value with { Text = value.Text.Replace(@"\\", @"\", StringComparison.Ordinal) };

    private void ReadAttributes(Dictionary<string, FieldValue> into)
    {
        while (Accept('['))
        {
            while (!Accept(']'))
            {
                string name = ReadId().Text;
                into[name] = Accept('=') ? ReadId() : new("true", _tokens.Line);
                AdvanceIf(_tokens.Kind is ',' or ';');
            }
        }
    }

    [GeneratedRegex(@"\\[Nnlr\\]")]
    private static partial Regex Escape();
}
