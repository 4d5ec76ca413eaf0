using System.Numerics;

namespace Coterie.Algorithms.Collections;

/// <summary>
/// Whole numbers of at least 0 as variable-length integers: seven bits a byte, the lowest first, with the eighth bit set
/// in all bytes but the last. The very first byte says how many low bits are 0 in all numbers, and those are left out.
/// </summary>
internal static class Varints
{
    private const int BitsPerByte = 7;
    private const int More = 1 << BitsPerByte;

    public static byte[] Pack(long[] numbers)
    {
        long usedBits = 0;
        foreach (long number in numbers)
        {
            usedBits |= number;
        }

        int shift = usedBits == 0 ? 0 : BitOperations.TrailingZeroCount(usedBits);
        long length = 1;
        foreach (long number in numbers)
        {
            length += 1 + (BitOperations.Log2((ulong)(number >> shift)) / BitsPerByte);
        }

        byte[] packed = new byte[length];
        packed[0] = (byte)shift;
        int next = 1;
        foreach (long number in numbers)
        {
            long rest = number >> shift;
            for (; rest >= More; rest >>= BitsPerByte)
            {
                packed[next++] = (byte)(rest | More);
            }

            packed[next++] = (byte)rest;
        }

        return packed;
    }

    public static long[] Unpack(byte[] packed)
    {
        int count = 0;
        foreach (byte part in packed.AsSpan(1))
        {
            count += part < More ? 1 : 0;
        }

        long[] numbers = new long[count];
        int next = 1;
        foreach (ref long number in numbers.AsSpan())
        {
            int shift = packed[0];
            for (; packed[next] >= More; shift += BitsPerByte)
            {
                number |= (long)(packed[next++] - More) << shift;
            }

            number |= (long)packed[next++] << shift;
        }

        return numbers;
    }
}
