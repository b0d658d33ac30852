using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace BuildingControl.Simulation.Setups;

internal static class SeededRandom
{
    /// <summary>
    /// The first draws of <see cref="Random"/> from neighbouring seeds are alike, so these are hashed.
    /// </summary>
    public static Random Of(params ReadOnlySpan<long> seeds) =>
        new(BitConverter.ToInt32(SHA256.HashData(MemoryMarshal.AsBytes(seeds))));
}
