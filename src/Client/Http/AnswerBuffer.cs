using System.Text.Json;

namespace Coterie.Client.Http;

/// <summary>Reads the value at whose first token the reader stands. All of the value is there.</summary>
internal delegate T ValueReader<out T>(ref Utf8JsonReader reader);

/// <summary>The part of a long answer that has arrived and has not been taken yet.</summary>
internal sealed class AnswerBuffer(Stream body)
{
    private byte[] _bytes = new byte[64 << 10];
    private int _start;
    private int _end;

    public ReadOnlySpan<byte> Unread => _bytes.AsSpan(_start.._end);

    public bool HasEnded { get; private set; }

    public void Take(int count) => _start += count;

    public async Task FillAsync(CancellationToken cancellation)
    {
        int kept = _end - _start;
        byte[] target = kept > _bytes.Length / 2 ? new byte[2L * _bytes.Length] : _bytes;
        Unread.CopyTo(target);
        _bytes = target;
        _start = 0;
        _end = kept;
        int read = await body.ReadAsync(_bytes.AsMemory(kept), cancellation);
        _end += read;
        HasEnded = read == 0;
    }

    /// <summary>Waits for as much again as is there, so that a long value is scanned only a few times.</summary>
    public async Task DoubleAsync(CancellationToken cancellation)
    {
        long wanted = 2L * Unread.Length;
        do
        {
            await FillAsync(cancellation);
        }
        while (!HasEnded && Unread.Length < wanted);
    }
}
