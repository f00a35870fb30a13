namespace SymNmf.Runtime;

/// <summary>
/// Threefry-2x32-20 (Salmon, Moraes, Dror and Shaw, 2011). It is counter-based like Philox, but needs no
/// widening multiply, so it runs at full width on every instruction set.
/// </summary>
internal static class Threefry
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Encrypt(ulong key, ref Vector<uint> low, ref Vector<uint> high)
    {
        uint first = (uint)key, second = (uint)(key >> 32), third = 0x1BD11BDA ^ first ^ second;
        low += Vector.Create(first);
        high += Vector.Create(second);
        for (uint injection = 1; injection <= 5; injection++)
        {
            if (injection % 2 == 1)
            {
                Mix(ref low, ref high, 13);
                Mix(ref low, ref high, 15);
                Mix(ref low, ref high, 26);
                Mix(ref low, ref high, 6);
            }
            else
            {
                Mix(ref low, ref high, 17);
                Mix(ref low, ref high, 29);
                Mix(ref low, ref high, 16);
                Mix(ref low, ref high, 24);
            }

            (first, second, third) = (second, third, first);
            low += Vector.Create(first);
            high += Vector.Create(second + injection);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix(ref Vector<uint> low, ref Vector<uint> high, int rotation)
    {
        low += high;
        high = ((high << rotation) | (high >>> (32 - rotation))) ^ low;
    }
}
