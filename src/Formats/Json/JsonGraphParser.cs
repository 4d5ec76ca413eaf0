using System.Text.Json;
using Coterie.Formats.Attributes;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Json;

/// <summary>
/// One pass over node-link JSON as NetworkX, D3, Cytoscape, graphology, vis.js and the JSON Graph Format write it, or over a bare list of edges.
/// Only one node or edge is in memory at a time.
/// </summary>
internal sealed class JsonGraphParser(InputFile file, Action<NodeOrEdge> take) : IDisposable
{
    private readonly Stream _text = file.OpenText();
    private JsonReaderState _state =
        new(new() { MaxDepth = file.Limits.Nesting + 1, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowMultipleValues = true });
    private byte[] _buffer = new byte[64 << 10];
    private (int Start, int End, bool Drained) _window;
    private long _line = 1;
    private int _nodes;
    private bool _sawEdges;

    public void Parse()
    {
        try
        {
            JsonTokenType root = Next(whole: false, out _, out _);
            ReadContainer(root == JsonTokenType.StartArray ? "edges" : "graph", root);
            if (!_sawEdges || Next(whole: false, out _, out _) != JsonTokenType.None)
            {
                throw file.Error("the JSON is not one graph with a list called links or edges; in NetworkX, node_link_data writes that");
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            file.CheckNesting(error.Message.Contains("maximum configured depth", StringComparison.Ordinal) ? int.MaxValue : 0, _line);
            long line = (error as JsonException)?.LineNumber + 1 ?? _line;
            throw file.ErrorAt(line, $"it is not valid JSON ({SafeText.Shorten(error.Message.Split(". ")[0].TrimEnd('.'), 120)})");
        }
    }

    public void Dispose() => _text.Dispose();

    private void ReadContainer(string name, JsonTokenType opening)
    {
        bool isEdges = name is "links" or "edges";
        bool holdsItems = isEdges || name is "nodes" or "vertices" || (name == "elements" && opening == JsonTokenType.StartArray);
        if (opening is not (JsonTokenType.StartArray or JsonTokenType.StartObject))
        {
            return;
        }

        _sawEdges |= isEdges || (holdsItems && name == "elements");
        string? key = null;
        while (Next(holdsItems, out string? property, out JsonElement value) is not (JsonTokenType.EndArray or JsonTokenType.EndObject) and var token)
        {
            if (token == JsonTokenType.PropertyName)
            {
                key = property;
            }
            else if (holdsItems)
            {
                take(ReadItem(value, name == "elements" ? null : isEdges, key));
            }
            else
            {
                // Lists of nodes and edges count only in the graph itself and in its usual wrappers.
                ReadContainer(name is "graph" or "elements" ? key?.ToLowerInvariant() ?? "" : "", token);
            }
        }
    }

    private NodeOrEdge ReadItem(JsonElement value, bool? isEdge, string? key)
    {
        Dictionary<string, Field> fields = new(StringComparer.OrdinalIgnoreCase);
        if (isEdge == true && value.ValueKind == JsonValueKind.Array)
        {
            foreach ((string name, JsonElement part) in ((string[])["source", "target", "weight"]).Zip(value.EnumerateArray()))
            {
                Gather(name == "weight" && part.ValueKind == JsonValueKind.Object ? null : name, part, fields);
            }
        }
        else
        {
            Gather(value.ValueKind == JsonValueKind.Object ? null : "id", value, fields);
        }

        NodeOrEdge item = new(isEdge ?? fields.ContainsKey("source"), _line) { Fields = fields };
        (item.Source, item.Target) = (First("source", "from", "src"), First("target", "to", "dst"));
        item.Id = item.IsEdge ? null : key is not null ? new(key, _line) : First("id", "key", "name") ?? new($"{_nodes}", _line, IsNumber: true);
        _nodes += item.IsEdge ? 0 : 1;
        return item;

        Field? First(params string[] names) => names.Where(fields.ContainsKey).Select(name => (Field?)fields[name]).FirstOrDefault();
    }

    private void Gather(string? name, JsonElement value, Dictionary<string, Field> fields)
    {
        if (value.ValueKind == JsonValueKind.Object && name is null or "data" or "attributes" or "metadata")
        {
            // An item's own fields win over those in its wrappers.
            foreach (JsonProperty property in value.EnumerateObject().OrderBy(property => property.Value.ValueKind == JsonValueKind.Object))
            {
                Gather(property.Name, property.Value, fields);
            }
        }
        else if (name is "source" or "target" && value.ValueKind == JsonValueKind.Object)
        {
            // After a simulation, D3's links hold the nodes themselves.
            Gather(name, value.TryGetProperty("id", out JsonElement id) || value.TryGetProperty("index", out id) ? id : default, fields);
        }
        else if (value.ValueKind is not (JsonValueKind.Null or JsonValueKind.Undefined))
        {
            string text = value.ValueKind switch
            {
                JsonValueKind.Array => $"({string.Join(", ", value.EnumerateArray())})",
                JsonValueKind.String => value.ToString(),
                _ => value.GetRawText(),
            };
            List<string>? items = value.ValueKind switch
            {
                JsonValueKind.Array => [.. value.EnumerateArray().Where(item => item.ValueKind != JsonValueKind.Object).Select(item => item.ToString())],
                JsonValueKind.Object => [],
                _ => null,
            };
            CellKind kind = value.ValueKind == JsonValueKind.String ? CellKind.Text : CellKind.Untyped;
            fields.TryAdd(name!, new(text, _line, value.ValueKind == JsonValueKind.Number, kind, items));
        }
    }

    /// <param name="whole">Whether to take a whole value, and not just its first token.</param>
    private JsonTokenType Next(bool whole, out string? property, out JsonElement value)
    {
        while (true)
        {
            ReadOnlySpan<byte> rest = _buffer.AsSpan(_window.Start.._window.End);
            Utf8JsonReader reader = new(rest, _window.Drained, _state);
            bool hasToken = reader.Read();
            JsonTokenType token = hasToken ? reader.TokenType : JsonTokenType.None;
            bool isValue = whole && hasToken && token is not (JsonTokenType.PropertyName or JsonTokenType.EndArray or JsonTokenType.EndObject);
            JsonElement? parsed = null;
            if (hasToken ? !isValue || JsonElement.TryParseValue(ref reader, out parsed) : _window.Drained)
            {
                (property, value) = (token == JsonTokenType.PropertyName ? reader.GetString() : null, parsed ?? default);
                _line += rest[..(int)reader.BytesConsumed].Count((byte)'\n');
                file.CheckNesting(reader.CurrentDepth + (token is JsonTokenType.StartArray or JsonTokenType.StartObject && !isValue ? 1 : 0), _line);
                (_state, _window.Start) = (reader.CurrentState, _window.Start + (int)reader.BytesConsumed);
                return token;
            }

            Fill();
        }
    }

    private void Fill()
    {
        int kept = _window.End - _window.Start;
        if (kept > file.Limits.LineBytes)
        {
            throw file.ErrorAt(_line, $"a value is longer than the limit --max-line of {file.Limits.LineBytes} bytes", overLimit: true);
        }

        // Each element of a list becomes a token and a string, which take more than a cell of a line.
        file.KeepBriefly(2L * InputFile.BytesPerByteOfLine * kept);
        byte[] target = kept == _buffer.Length ? new byte[Math.Min(2L * kept, Array.MaxLength)] : _buffer;
        _buffer.AsSpan(_window.Start, kept).CopyTo(target);
        int read = _text.ReadAtLeast(target.AsSpan(kept), target.Length - kept, throwOnEndOfStream: false);
        (_buffer, _window) = (target, (0, kept + read, read == 0));
    }
}
