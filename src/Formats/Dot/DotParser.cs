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

    // Each end of an edge is a list of its own.
    private const int BytesPerMention = 256;

    private readonly DotTokens _tokens = new(file);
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
        if (!Accept(DotTokens.End))
        {
            throw file.ErrorAt(_tokens.Line, "something follows the graph, and a file may hold only one");
        }
    }

    public void Dispose() => _tokens.Dispose();

    private InputException Expected(string what) => file.ErrorAt(_tokens.Line, $"DOT needs {what} where {SafeText.Quote(_tokens.Text)} stands");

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

    private Field ReadId()
    {
        (long line, List<string> parts) = (_tokens.Line, []);
        do
        {
            parts.Add(_tokens.Kind is DotTokens.Word or DotTokens.Quoted ? _tokens.Text : throw Expected("a name"));
            _statementBytes += BytesPerMention + InputFile.SizeOf(_tokens.Text);
            file.KeepBriefly(_statementBytes);
            _tokens.Advance();
        }
        while (Accept('+'));
        return new(string.Concat(parts), line);
    }

    /// <summary>Returns the nodes named inside, unless this is the whole graph.</summary>
    private List<Field> ReadBody(Dictionary<string, Field> inherited, int depth)
    {
        file.CheckNesting(depth, _tokens.Line);
        Dictionary<string, Field> edgeDefaults = Accept('{') ? new(inherited, inherited.Comparer) : throw Expected("'{'");
        List<Field> nodes = [];
        while (!Accept('}'))
        {
            // All names of a statement are held until it ends, with those of its subgraphs.
            _statementBytes = depth == 1 ? 0 : _statementBytes;
            bool isEdgeDefault = AcceptKeyword("edge");
            if (isEdgeDefault || AcceptKeyword("node") || AcceptKeyword("graph"))
            {
                ReadAttributes(isEdgeDefault ? edgeDefaults : []);
            }
            else if (!Accept(';'))
            {
                nodes.AddRange(ReadStatement(edgeDefaults, depth) is var named && depth > 1 ? named : []);
            }
        }

        return [.. nodes.DistinctBy(node => node.Text)];
    }

    private List<Field> ReadStatement(Dictionary<string, Field> edgeDefaults, int depth)
    {
        bool isSubgraph = _tokens.Kind == '{' || _tokens.IsKeyword("subgraph");
        List<List<Field>> ends = [ReadEnd(edgeDefaults, depth)];
        while (Accept('-'))
        {
            ends.Add(ReadEnd(edgeDefaults, depth));
        }

        Dictionary<string, Field> attributes = ends.Count > 1 ? new(edgeDefaults, edgeDefaults.Comparer) : [];
        ReadAttributes(attributes);
        foreach (Field node in ends.Count == 1 && !isSubgraph ? ends[0] : [])
        {
            Declare(node, attributes);
        }

        foreach ((List<Field> sources, List<Field> targets) in ends.Zip(ends.Skip(1)))
        {
            if ((long)sources.Count * targets.Count > MostEdgesOfOneStep)
            {
                throw file.ErrorAt(
                    sources[0].Line, $"one statement stands for more than {MostEdgesOfOneStep} edges, the most that can be read", overLimit: true);
            }

            sources.ForEach(
                source => targets.ForEach(target => take(new(isEdge: true, source.Line) { Source = source, Target = target, Fields = attributes })));
        }

        return [.. ends.SelectMany(end => end)];
    }

    private List<Field> ReadEnd(Dictionary<string, Field> edgeDefaults, int depth)
    {
        if (AcceptKeyword("subgraph") || _tokens.Kind == '{')
        {
            SkipGraphName();
            return ReadBody(edgeDefaults, depth + 1);
        }

        List<Field> nodes = [];
        do
        {
            Field node = ReadId();
            bool isSetting = _tokens.Kind == '=';
            while (Accept(isSetting ? '=' : ':'))
            {
                ReadId();
            }

            nodes.AddRange(isSetting ? [] : [node]);
            if (!isSetting && _declared.Add(node.Text))
            {
                Declare(node, new() { ["label"] = node with { Text = @"\N" } });
            }
        }
        while (Accept(','));
        return nodes;
    }

    private void Declare(Field node, Dictionary<string, Field> attributes)
    {
        NodeOrEdge item = new(isEdge: false, node.Line) { Id = node, Fields = attributes.ToDictionary(entry => entry.Key, entry => Undouble(entry.Value)) };
        if (attributes.TryGetValue("label", out Field label))
        {
            string shown = Escape().Replace(label.Text, match => match.Value switch { @"\N" => node.Text, @"\\" => @"\", _ => "\n" });
            item.Fields["label"] = label with { Text = shown };
        }

        take(item);
    }

    private static Field Undouble(Field value) => value with { Text = value.Text.Replace(@"\\", @"\", StringComparison.Ordinal) };

    private void ReadAttributes(Dictionary<string, Field> into)
    {
        while (Accept('['))
        {
            while (!Accept(']'))
            {
                into[ReadId().Text] = Accept('=') ? ReadId() : new("true", _tokens.Line);
                AdvanceIf(_tokens.Kind is ',' or ';');
            }
        }
    }

    [GeneratedRegex(@"\\[Nnlr\\]")]
    private static partial Regex Escape();
}
