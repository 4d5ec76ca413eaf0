using System.Buffers;
using System.Text.Json;
using Coterie.Contracts.Json;

namespace Coterie.Silo.Http.Pipeline;

/// <summary>
/// A response of one JSON value a line. Nothing is sent before the first line, so an early failure can still set the
/// status.
/// </summary>
internal sealed class JsonLines(HttpResponse response) : IDisposable
{
    private const int FlushBytes = 32 << 10;
    private const int LargestHeld = 256 << 10;

    private readonly Utf8JsonWriter _json =
        new(response.BodyWriter, new() { Encoder = CoterieJson.Streaming.Encoder, SkipValidation = true });
    private long _unflushed;

    public void Write<T>(T value)
    {
        SetContentType();
        JsonSerializer.Serialize(_json, value, CoterieJson.Streaming);
        _unflushed += _json.BytesCommitted;
        _json.Reset();
        response.BodyWriter.Write("\n"u8);
    }

    /// <summary>Sends what has been written whenever the next item is not ready, and waits for a slow reader.</summary>
    /// <param name="sizeOf">The memory of an item, if some may be too large to hold as JSON too.</param>
    public async Task WriteAllAsync<T>(IAsyncEnumerable<T> items, Func<T, object> shape, Func<T, long>? sizeOf = null)
    {
        await using IAsyncEnumerator<T> item = items.GetAsyncEnumerator();
        while (true)
        {
            ValueTask<bool> next = item.MoveNextAsync();
            if (_unflushed > (next.IsCompleted ? FlushBytes : 0))
            {
                await FlushAsync();
            }

            if (!await next)
            {
                break;
            }

            if (sizeOf?.Invoke(item.Current) > LargestHeld)
            {
                await StreamAsync(shape(item.Current));
            }
            else
            {
                Write(shape(item.Current));
            }
        }

        SetContentType();
    }

    /// <summary>Returns without failing if the caller has gone; the request's cancellation ends the work.</summary>
    public async Task FlushAsync()
    {
        _unflushed = 0;
        await response.BodyWriter.FlushAsync();
    }

    public void Dispose() => _json.Dispose();

    private void SetContentType()
    {
        if (!response.HasStarted)
        {
            response.ContentType = CoterieJson.LinesType;
        }
    }

    private async Task StreamAsync(object value)
    {
        SetContentType();
        await JsonSerializer.SerializeAsync(response.BodyWriter, value, CoterieJson.Streaming, response.HttpContext.RequestAborted);
        response.BodyWriter.Write("\n"u8);
        _unflushed = 1;
    }
}
