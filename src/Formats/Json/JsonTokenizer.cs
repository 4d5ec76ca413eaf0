using System.Text.Json;

namespace Coterie.Formats.Json;

/// <summary>Reads JSON from a file of any size, a token or a whole value at a time.</summary>
internal sealed class JsonTokenizer(InputFile file) : IDisposable
{
    private readonly NonFiniteNumbers _text = new(file.OpenText());
    private byte[] _buffer = new byte[file.BufferLength(64 << 10)];
    private int _start;
    private int _end;
    private bool _drained;

    // The library allows one level more than the limit, so that it hands over the token that passes the limit.
    private JsonReaderState _state = new(new()
    {
        MaxDepth = file.Limits.Nesting + 1,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowMultipleValues = true,
    });

    /// <summary>The line on which the last token or value ends.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>The last name of a property that was a token of its own.</summary>
    public string PropertyName { get; private set; } = "";

    /// <summary>The last value that was taken whole.</summary>
    public JsonElement Value { get; private set; }

    private ReadOnlySpan<byte> Unread => _buffer.AsSpan(_start.._end);

    /// <param name="wholeValue">Whether to take a whole value, and not just its first token.</param>
    /// <returns>The type of the first token, which is None at the end of the file.</returns>
    public JsonTokenType Next(bool wholeValue)
    {
        JsonTokenType token;
        while (!TryNext(wholeValue, out token))
        {
            Fill();
        }

        return token;
    }

    /// <summary>
    /// Throws if the text that could not be read nests beyond the limit. The library's exception does not tell that from bad syntax.
    /// </summary>
    public void CheckNestingOfUnread()
    {
        Utf8JsonReader reader = new(Unread, _drained, _state);
        try
        {
            while (reader.Read())
            {
                file.CheckNesting(DepthAfter(in reader), Line);
            }
        }
        catch (JsonException)
        {
            // The syntax fails before the limit is passed, which the caller reports.
        }
    }

    public void Dispose() => _text.Dispose();

    private static int DepthAfter(in Utf8JsonReader reader) =>
        reader.CurrentDepth + (reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject ? 1 : 0);

    /// <returns>False if the buffer ends too early.</returns>
    private bool TryNext(bool wholeValue, out JsonTokenType token)
    {
        Utf8JsonReader reader = new(Unread, _drained, _state);
        token = reader.Read() ? reader.TokenType : JsonTokenType.None;
        if (token == JsonTokenType.None && !_drained)
        {
            return false;
        }

        if (token == JsonTokenType.PropertyName)
        {
            PropertyName = reader.GetString()!;
        }
        else if (wholeValue && token is not (JsonTokenType.None or JsonTokenType.EndArray or JsonTokenType.EndObject))
        {
            if (!JsonElement.TryParseValue(ref reader, out JsonElement? value))
            {
                return false;
            }

            Value = value.Value;
        }

        int consumed = (int)reader.BytesConsumed;
        Line += Unread[..consumed].Count((byte)'\n');
        file.CheckNesting(DepthAfter(in reader), Line);
        _state = reader.CurrentState;
        _start += consumed;
        return true;
    }

    private void Fill()
    {
        int kept = _end - _start;
        if (kept > file.Limits.LineBytes)
        {
            throw file.ErrorAt(Line, $"a value is longer than the limit --max-line of {file.Limits.LineBytes} bytes", overLimit: true);
        }

        // Each element of a list becomes a token and a string, which take more than a cell of a line.
        file.KeepBriefly(2L * InputFile.BytesPerByteOfLine * kept);
        byte[] target = kept == _buffer.Length ? new byte[Math.Min(2L * kept, Array.MaxLength)] : _buffer;
        Unread.CopyTo(target);
        int read = _text.ReadAtLeast(target.AsSpan(kept), target.Length - kept, throwOnEndOfStream: false);
        _buffer = target;
        _start = 0;
        _end = kept + read;
        _drained = read == 0;
    }
}
