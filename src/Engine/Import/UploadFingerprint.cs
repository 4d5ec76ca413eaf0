using System.IO.Hashing;
using System.Text;
using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;

namespace Coterie.Engine.Import;

/// <summary>Tells a repeat of an upload from another one with the same idempotency key. It is stored, so the formula must stay.</summary>
internal sealed class UploadFingerprint
{
    private readonly XxHash128 _hash = new();

    /// <summary>The same bytes are another request as a table of attributes than as a graph file.</summary>
    public void MarkAsAttributes() => _hash.Append("attributes\0"u8);

    public void MarkAsAppend() => _hash.Append("append\0"u8);

    public void Add(ReadOnlySpan<byte> piece) => _hash.Append(piece);

    /// <summary>The key of the request, once all pieces have been added.</summary>
    public RequestKey? Finish(string? idempotencyKey, object options)
    {
        string given = string.Concat(OptionSet.Changed(options).Select(changed => $"\0{changed.Option.Name}={changed.Value}"));
        _hash.Append(Encoding.UTF8.GetBytes(given));
        return RequestKey.Of(idempotencyKey, Convert.ToHexString(_hash.GetHashAndReset()));
    }
}
