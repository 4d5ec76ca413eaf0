using System.Text.Json;
using Coterie.Formats.Attributes;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Json;

/// <summary>
/// One pass over node-link JSON as NetworkX, D3, Cytoscape, graphology, vis.js and the JSON Graph Format write it,
/// over a bare list of edges, or over JSON Lines. Only one node or edge is in memory at a time.
/// </summary>
internal sealed class JsonGraphParser(InputFile file, ReadingHints hints, Action<NodeOrEdge> take) : IDisposable
{
    private static readonly string[] PartsOfEdge = ["source", "target", "weight"];

    private readonly JsonTokenizer _tokens = new(file);
    private readonly JsonEnds _ends = new(file, hints);
    private int _nodes;
    private bool _sawEdges;
    private bool _sawId;
    private (int Position, long Line)? _firstWithoutId;

    /// <summary>What an object or an array holds.</summary>
    private enum Holds
    {
        NothingOfUse,

        /// <summary>The graph or one of its usual wrappers, whose properties may be the lists.</summary>
        Lists,
        Nodes,
        Edges,

        /// <summary>Cytoscape's one list, in which an edge is whatever has a source.</summary>
        NodesAndEdges,

        /// <summary>The lines of a file. Each is an edge, unless its type says that it is a node.</summary>
        Records,
    }

    public void Parse() => Guard(() =>
    {
        JsonTokenType root = _tokens.Next(wholeValue: false);
        ReadContainer(root == JsonTokenType.StartArray ? Holds.Edges : Holds.Lists, root);
        if (!_sawEdges || _tokens.Next(wholeValue: false) != JsonTokenType.None)
        {
            throw file.Error("the JSON is not one graph with a list called links or edges; in NetworkX, node_link_data writes that");
        }

        if (_sawId && _firstWithoutId is { } node)
        {
            file.Note($"A node on line {node.Line} has no id as others do, so its position {node.Position} was taken for one.");
        }
    });

    public void ParseLines() => Guard(() =>
    {
        while (_tokens.Next(wholeValue: true) != JsonTokenType.None)
        {
            take(ReadItem(_tokens.Value, Holds.Records, key: null));
        }
    });

    public void Dispose() => _tokens.Dispose();

    private void Guard(Action parse)
    {
        try
        {
            parse();
        }
        catch (JsonException error)
        {
            _tokens.CheckNestingOfUnread();
            throw Invalid(error, error.LineNumber + 1 ?? _tokens.Line);
        }
        catch (InvalidOperationException error)
        {
            // The library finds a string that is not valid Unicode only when it decodes it.
            throw Invalid(error, _tokens.Line);
        }
    }

    private static Holds ContentOf(string? property, JsonTokenType opening) => property?.ToLowerInvariant() switch
    {
        "links" or "edges" => Holds.Edges,
        "nodes" or "vertices" => Holds.Nodes,
        "elements" when opening == JsonTokenType.StartArray => Holds.NodesAndEdges,
        "graph" or "elements" => Holds.Lists,
        _ => Holds.NothingOfUse,
    };

    /// <summary>Quotes the library's first sentence. The others give advice to programmers, and the place again.</summary>
    private InputException Invalid(Exception error, long line) =>
        file.ErrorAt(line, $"it is not valid JSON ({SafeText.Shorten(error.Message.Split(". ")[0].TrimEnd('.'), 120)})");

    private void ReadContainer(Holds content, JsonTokenType opening)
    {
        if (opening is not (JsonTokenType.StartArray or JsonTokenType.StartObject))
        {
            return;
        }

        _sawEdges |= content is Holds.Edges or Holds.NodesAndEdges;
        bool holdsItems = content is Holds.Nodes or Holds.Edges or Holds.NodesAndEdges;
        string? key = null;
        while (true)
        {
            JsonTokenType token = _tokens.Next(wholeValue: holdsItems);
            if (token is JsonTokenType.EndArray or JsonTokenType.EndObject)
            {
                return;
            }

            if (token == JsonTokenType.PropertyName)
            {
                key = _tokens.PropertyName;
            }
            else if (holdsItems)
            {
                take(ReadItem(_tokens.Value, content, key));
            }
            else
            {
                ReadContainer(content == Holds.Lists ? ContentOf(key, token) : Holds.NothingOfUse, token);
            }
        }
    }

    /// <param name="key">The item's property, if the list is an object.</param>
    private NodeOrEdge ReadItem(JsonElement value, Holds list, string? key)
    {
        Dictionary<string, FieldValue> fields = new(StringComparer.OrdinalIgnoreCase);
        if (list is Holds.Edges or Holds.Records && value.ValueKind == JsonValueKind.Array)
        {
            foreach ((string name, JsonElement part) in PartsOfEdge.Zip(value.EnumerateArray()))
            {
                // NetworkX puts an edge's fields, and not its weight, in the third place.
                AddField(name == "weight" && part.ValueKind == JsonValueKind.Object ? "data" : name, part, fields);
            }
        }
        else
        {
            AddField(value.ValueKind == JsonValueKind.Object ? "data" : "id", value, fields);
        }

        long line = _tokens.Line;
        bool isEdge = list switch
        {
            Holds.NodesAndEdges => fields.ContainsKey("source"),
            Holds.Records => fields.GetValueOrDefault("type").Text != "node" || !fields.ContainsKey("id"),
            _ => list == Holds.Edges,
        };
        if (isEdge)
        {
            NodeOrEdge edge = new(isEdge: true, line) { Fields = fields };
            _ends.Set(edge, isRecord: list == Holds.Records);
            return edge;
        }

        if (list == Holds.Records)
        {
            fields.Remove("type");
        }

        FieldValue? id = key is null ? JsonEnds.FirstOf(fields, "id", "key", "name") : new(key, line);
        _sawId |= id is not null;
        if (id is null)
        {
            // D3's edges may name nodes by their positions alone.
            id = new($"{_nodes}", line, IsNumber: true);
            _firstWithoutId ??= (_nodes, line);
        }

        _nodes++;
        return new(isEdge: false, line) { Fields = fields, Id = id };
    }

    /// <summary>Adds a value, or all the fields of an object that only wraps them.</summary>
    private void AddField(string name, JsonElement value, Dictionary<string, FieldValue> fields)
    {
        if (value.ValueKind == JsonValueKind.Object && name is "data" or "attributes" or "metadata" or "properties")
        {
            // An item's own fields win over those in its wrappers.
            foreach (JsonProperty property in value.EnumerateObject().OrderBy(property => property.Value.ValueKind == JsonValueKind.Object))
            {
                AddField(property.Name, property.Value, fields);
            }
        }
        else if (value.ValueKind == JsonValueKind.Object && name is "source" or "target" or "start" or "end")
        {
            // After a simulation, D3's links hold the nodes themselves, and APOC's always do.
            if (value.TryGetProperty("id", out JsonElement id) || value.TryGetProperty("index", out id))
            {
                AddField(name, id, fields);
            }
        }
        else if (value.ValueKind != JsonValueKind.Null)
        {
            fields.TryAdd(name, ValueOf(value, _tokens.Line));
        }
    }

    private static FieldValue ValueOf(JsonElement value, long line) => value.ValueKind switch
    {
        JsonValueKind.String when NonFiniteNumbers.WasNaN(value) => new("NaN", line, Items: []),
        JsonValueKind.String => new(value.ToString(), line, Kind: CellKind.Text),
        JsonValueKind.Number => new(value.GetRawText(), line, IsNumber: true),
        JsonValueKind.Object => new(value.GetRawText(), line, Items: []),

        // NetworkX writes a vertex that is a tuple as an array, so as a name it is spelt as in Python.
        JsonValueKind.Array => new($"({string.Join(", ", value.EnumerateArray())})", line, Items: TermsOf(value)),
        _ => new(value.GetRawText(), line),
    };

    private static List<string> TermsOf(JsonElement array) =>
        [.. array.EnumerateArray().Where(item => item.ValueKind != JsonValueKind.Object).Select(item => item.ToString())];
}
