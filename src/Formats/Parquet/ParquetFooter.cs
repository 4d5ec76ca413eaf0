using System.Buffers.Binary;
using System.Reflection;
using Parquet.Meta;

namespace Coterie.Formats.Parquet;

/// <summary>
/// The library parses a copy of a file's footer, which <see cref="GuardedStream"/> cannot watch.
/// So the same parser is first run on a guarded copy, and throws where it would otherwise never return.
/// </summary>
internal static class ParquetFooter
{
    // The footer's length and the signature come last.
    private const int TailBytes = 8;

    public static void Check(Stream source)
    {
        byte[] tail = new byte[TailBytes];
        source.Seek(-TailBytes, SeekOrigin.End);
        source.ReadExactly(tail);
        int length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (length <= 0 || length > source.Length - TailBytes || !tail.AsSpan().EndsWith("PAR1"u8))
        {
            throw new InvalidDataException("It does not end with a plain footer.");
        }

        byte[] footer = new byte[length];
        source.Seek(-TailBytes - (long)length, SeekOrigin.End);
        source.ReadExactly(footer);
        MethodInfo parse = typeof(FileMetaData).GetMethod("Read", BindingFlags.NonPublic | BindingFlags.Static)!;
        GuardedStream bytes = new(new MemoryStream(footer));
        parse.Invoke(null, [Activator.CreateInstance(parse.GetParameters()[0].ParameterType, bytes)]);
    }
}
