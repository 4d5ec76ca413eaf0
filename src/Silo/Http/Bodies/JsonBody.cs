using System.Buffers;
using System.Text;
using System.Text.Json;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Coterie.Formats;
using Coterie.Silo.Http.Pipeline;
using Microsoft.AspNetCore.Http.Features;

namespace Coterie.Silo.Http.Bodies;

/// <summary>
/// Reads a JSON request as it arrives. Its lists are handed over an item at a time, so that limits are checked as they go,
/// and only one item or option is ever held as JSON.
/// </summary>
internal sealed class JsonBody : IDisposable
{
    private const int FirstBufferBytes = 16 << 10;

    // A parsed value has twelve bytes for each token, in a table that doubles.
    private const int BytesPerParsedByte = 16;
    private const int BytesPerField = 512;

    private static readonly JsonDocumentOptions Strict = new() { AllowDuplicateProperties = false };

    private readonly HttpRequest _request;
    private readonly Reservation _memory;
    private readonly int _longestBody;
    private readonly int _longestValue;
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(FirstBufferBytes);
    private JsonReaderState _state;
    private int _start;
    private int _end;
    private long _bytesRead;
    private bool _drained;

    private JsonBody(HttpRequest request, Reservation memory)
    {
        IServiceProvider services = request.HttpContext.RequestServices;
        _request = request;
        _memory = memory;

        // Kestrel's own limit would close the connection, and a caller who is still sending would not see the answer.
        _longestBody = services.GetRequiredService<ServerSettings>().MaxRequest;

        // Enough for an edge whose names are written wholly in escapes.
        _longestValue = Math.Max(1 << 20, 16 * services.GetRequiredService<EngineSettings>().MaxName);
    }

    /// <summary>Reads a list's items from the body, after its opening bracket.</summary>
    public delegate ValueTask ListReader(JsonBody body);

    /// <param name="readerOf">The reader for a field that may be a long list, or null for any other field.</param>
    /// <param name="finish">Takes the other fields, and the lists' fields where they are no lists.</param>
    public static async Task<T> ReadAsync<T>(
        HttpRequest request, Reservation memory, Func<string, ListReader?> readerOf, Func<JsonFields, T> finish)
    {
        if (!request.HttpContext.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody)
        {
            throw Problems.Invalid("The request has no body; send a JSON object, which is {} if all defaults will do.");
        }

        using JsonBody body = new(request, memory);
        body.CheckLength(request.ContentLength ?? 0);
        try
        {
            return finish(await body.ReadFieldsAsync(readerOf));
        }
        catch (JsonException error)
        {
            string place = error.LineNumber is { } line ? $" at line {line + 1}, byte {error.BytePositionInLine + 1}" : "";
            string firstSentence = error.Message.Split(". ")[0].TrimEnd('.');
            throw Problems.Invalid($"The body is not valid JSON{place}: {SafeText.Shorten(firstSentence, 200)}.");
        }
        catch (InvalidOperationException)
        {
            throw Problems.Invalid("The body has a string that is not valid Unicode.");
        }
    }

    /// <summary>The next item of the list that is open, or null at its end.</summary>
    public async ValueTask<JsonElement?> NextItemAsync() => (await NextAsync(opens: JsonTokenType.None)).Value;

    /// <summary>Opens the next item of a list of lists. False at the end.</summary>
    /// <param name="notList">The complaint about any other item.</param>
    public async ValueTask<bool> NextListAsync(string notList)
    {
        Token token = await NextAsync(opens: JsonTokenType.StartArray);
        return token.Value is null ? token.Type == JsonTokenType.StartArray : throw Problems.Invalid(notList);
    }

    public void Dispose() => ReturnBuffer();

    private async Task<JsonFields> ReadFieldsAsync(Func<string, ListReader?> readerOf)
    {
        await FillAsync();
        _start = _buffer.AsSpan(0, _end).StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
        if ((await NextAsync(opens: JsonTokenType.StartObject)).Type != JsonTokenType.StartObject)
        {
            throw Problems.Invalid("The body must be a JSON object.");
        }

        JsonFields fields = new();
        HashSet<string> seen = [];
        while ((await NextAsync(opens: JsonTokenType.None)).Name is { } name)
        {
            if (!seen.Add(name))
            {
                throw Problems.Invalid($"The field {SafeText.Quote(name)} is given more than once.");
            }

            ListReader? readList = readerOf(name);
            Token token = await NextAsync(opens: readList is null ? JsonTokenType.None : JsonTokenType.StartArray);
            await _memory.GrowAsync(BytesPerField + Footprint.Of(name) + ((long)BytesPerParsedByte * token.Length));
            if (token.Value is { } value)
            {
                fields.Add(name, value);
            }
            else
            {
                await readList!(this);
            }
        }

        // The reader refuses anything but blanks after the object.
        await NextAsync(opens: JsonTokenType.None);
        return fields;
    }

    /// <param name="opens">The kind of value of which only the opening is taken. Any other is taken whole.</param>
    private async ValueTask<Token> NextAsync(JsonTokenType opens)
    {
        Token token;
        while (!TryTake(opens, out token))
        {
            await FillAsync();
        }

        return token;
    }

    private bool TryTake(JsonTokenType opens, out Token token)
    {
        ReadOnlySpan<byte> rest = _buffer.AsSpan(_start.._end);
        Utf8JsonReader reader = new(rest, _drained, _state);
        token = default;
        if (!reader.Read())
        {
            Advance(reader);
            return _drained;
        }

        JsonTokenType type = reader.TokenType;
        int first = (int)reader.TokenStartIndex;
        if (type == opens || type is JsonTokenType.PropertyName or JsonTokenType.EndArray or JsonTokenType.EndObject)
        {
            token = new(type, Name: type == JsonTokenType.PropertyName ? reader.GetString() : null);
        }
        else if (reader.TrySkip())
        {
            ReadOnlySpan<byte> value = rest[first..(int)reader.BytesConsumed];
            token = new(type, Value: JsonElement.Parse(value, Strict), Length: value.Length);
        }
        else
        {
            return false;
        }

        Advance(reader);
        return true;
    }

    private void Advance(in Utf8JsonReader reader)
    {
        _state = reader.CurrentState;
        _start += (int)reader.BytesConsumed;
    }

    private async ValueTask FillAsync()
    {
        int kept = _end - _start;
        if (kept >= _longestValue)
        {
            string limit = Quantities.FormatBytes(_longestValue);
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"The body has a name or value of more than {limit}, which is far beyond the limit --max-name.");
        }

        if (kept == _buffer.Length)
        {
            await _memory.GrowAsync((long)BytesPerParsedByte * kept);
            byte[] larger = new byte[2 * kept];
            _buffer.CopyTo(larger, 0);
            ReturnBuffer();
            _buffer = larger;
        }

        // A fast sender's bytes are always there, and without a break this would keep its thread for seconds.
        if (_bytesRead > 0)
        {
            await Task.Yield();
        }

        // The buffer is filled to its end, so that a value that trickles in is not scanned again for each byte.
        _buffer.AsSpan(_start, kept).CopyTo(_buffer);
        int room = _buffer.Length - kept;
        int read = await _request.Body.ReadAtLeastAsync(
            _buffer.AsMemory(kept), room, throwOnEndOfStream: false, _request.HttpContext.RequestAborted);
        _start = 0;
        _end = kept + read;
        _drained = read < room;
        _bytesRead += read;
        CheckLength(_bytesRead);
    }

    private void CheckLength(long length)
    {
        if (length > _longestBody)
        {
            string limit = Quantities.FormatBytes(_longestBody);
            throw new CoterieException(ErrorCodes.LimitExceeded, $"The request is larger than the limit --max-request of {limit}.");
        }
    }

    private void ReturnBuffer()
    {
        if (_buffer.Length == FirstBufferBytes)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
        }
    }

    private readonly record struct Token(JsonTokenType Type, string? Name = null, JsonElement? Value = null, int Length = 0);
}

/// <summary>The fields of a body but for its long lists, in their order.</summary>
internal sealed class JsonFields : OrderedDictionary<string, JsonElement>
{
    /// <summary>Null if the field is absent or null.</summary>
    public JsonElement? Find(string name) =>
        TryGetValue(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;
}
