using System.Text.RegularExpressions;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Dot;

/// <summary>
/// One pass over Graphviz's DOT language.
/// A subgraph at the end of an edge stands for all its nodes, and a node's label is its id unless it has one.
/// </summary>
internal sealed partial class DotParser(InputFile file, Action<NodeOrEdge> take) : IDisposable
{
    // Two short lists of nodes can stand for more edges than could ever be read.
    private const long MostEdgesOfOneStep = 1 << 22;

    // Each mention of a node takes this much beside its name, because each end of an edge is a list of its own.
    private const int BytesPerMention = 256;

    private readonly DotTokenizer _tokens = new(file);
    private readonly HashSet<string> _declared = [];
    private long _statementBytes;

    public void Parse()
    {
        _tokens.Advance();
        AcceptKeyword("strict");
        if (!AcceptKeyword("graph") && !AcceptKeyword("digraph"))
        {
            throw Expected("'graph' or 'digraph'");
        }

        SkipGraphName();
        ReadBody(new(StringComparer.OrdinalIgnoreCase), depth: 1);
        if (!Accept(DotTokenizer.End))
        {
            throw file.ErrorAt(_tokens.Line, "something follows the graph, and a file may hold only one");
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

    private void SkipGraphName()
    {
        if (_tokens.Kind != '{')
        {
            ReadId();
        }
    }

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

    /// <summary>Returns the nodes named inside, unless this is the whole graph.</summary>
    private List<FieldValue> ReadBody(Dictionary<string, FieldValue> inherited, int depth)
    {
        file.CheckNesting(depth, _tokens.Line);
        if (!Accept('{'))
        {
            throw Expected("'{'");
        }

        bool isSubgraph = depth > 1;
        Dictionary<string, FieldValue> edgeDefaults = new(inherited, inherited.Comparer);
        List<FieldValue> nodes = [];
        while (!Accept('}'))
        {
            // All names of a statement are held until it ends, with those of its subgraphs.
            _statementBytes = isSubgraph ? _statementBytes : 0;
            if (AcceptKeyword("edge"))
            {
                ReadAttributes(edgeDefaults);
            }
            else if (AcceptKeyword("node") || AcceptKeyword("graph"))
            {
                ReadAttributes(into: []);
            }
            else if (!Accept(';'))
            {
                List<FieldValue> named = ReadStatement(edgeDefaults, depth);
                if (isSubgraph)
                {
                    nodes.AddRange(named);
                }
            }
        }

        return [.. nodes.DistinctBy(node => node.Text)];
    }

    private List<FieldValue> ReadStatement(Dictionary<string, FieldValue> edgeDefaults, int depth)
    {
        bool isSubgraph = _tokens.Kind == '{' || _tokens.IsKeyword("subgraph");
        List<List<FieldValue>> ends = [ReadEnd(edgeDefaults, depth)];
        while (Accept('-'))
        {
            ends.Add(ReadEnd(edgeDefaults, depth));
        }

        Dictionary<string, FieldValue> attributes = ends.Count > 1 ? new(edgeDefaults, edgeDefaults.Comparer) : [];
        ReadAttributes(attributes);
        if (ends.Count == 1 && !isSubgraph)
        {
            ends[0].ForEach(node => Declare(node, attributes));
        }

        for (int step = 1; step < ends.Count; step++)
        {
            Connect(ends[step - 1], ends[step], attributes);
        }

        return [.. ends.SelectMany(end => end)];
    }

    private void Connect(List<FieldValue> sources, List<FieldValue> targets, Dictionary<string, FieldValue> attributes)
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
                take(new(isEdge: true, source.Line) { Source = source, Target = target, Fields = attributes });
            }
        }
    }

    private List<FieldValue> ReadEnd(Dictionary<string, FieldValue> edgeDefaults, int depth)
    {
        if (AcceptKeyword("subgraph") || _tokens.Kind == '{')
        {
            SkipGraphName();
            return ReadBody(edgeDefaults, depth + 1);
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
            if (_declared.Add(node.Text))
            {
                Declare(node, new() { ["label"] = node with { Text = @"\N" } });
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
