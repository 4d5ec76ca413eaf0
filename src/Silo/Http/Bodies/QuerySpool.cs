using Coterie.Algorithms.Collections;
using Coterie.Engine.Budget;
using Coterie.Engine.Import;
using Coterie.Formats;

namespace Coterie.Silo.Http.Bodies;

/// <summary>
/// The queries of a batch, from its request until their turn. A long batch may run for hours, so it waits on disk and
/// not in memory.
/// </summary>
internal sealed class QuerySpool : IDisposable
{
    private const int BufferBytes = 64 << 10;

    private readonly EngineSettings _settings;
    private readonly MemoryStream _buffer = new();
    private readonly BinaryWriter _writer;
    private ScratchStream? _file;

    public QuerySpool(EngineSettings settings)
    {
        _settings = settings;
        _writer = new(_buffer);
    }

    public long Count { get; private set; }

    /// <summary>The memory that all queries would take as strings.</summary>
    public long Bytes { get; private set; }

    public void Add(List<string> seeds)
    {
        _writer.Write7BitEncodedInt(seeds.Count);
        foreach (string seed in seeds)
        {
            _writer.Write(seed);
            if (_buffer.Length >= BufferBytes)
            {
                Spill();
            }
        }

        if (_buffer.Length >= BufferBytes)
        {
            Spill();
        }

        Count++;
        Bytes += Footprint.Of(seeds);
    }

    /// <summary>Once, after the last query has been added.</summary>
    public IEnumerable<IReadOnlyList<string>> Read()
    {
        if (_file is not null)
        {
            Spill();
        }

        Stream stored = _file is null ? _buffer : new BufferedStream(_file, BufferBytes);
        stored.Position = 0;
        using BinaryReader reader = new(stored);
        for (long query = 0; query < Count; query++)
        {
            string[] seeds = new string[reader.Read7BitEncodedInt()];
            for (int i = 0; i < seeds.Length; i++)
            {
                seeds[i] = reader.ReadString();
            }

            yield return seeds;
        }
    }

    public void Dispose()
    {
        _writer.Dispose();
        _file?.Dispose();
    }

    private void Spill()
    {
        _file ??= ScratchFolder.CreateFile(_settings);
        ScratchFolder.Append(_file, _buffer.GetBuffer().AsSpan(0, (int)_buffer.Length));
        _buffer.SetLength(0);
    }
}
