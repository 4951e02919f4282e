using System;
using System.Globalization;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading;

namespace Zawa
{
    /// <summary>What zawa refused, and why.</summary>
    public sealed class ZawaException : Exception
    {
        public ZawaException(string cause) : base(cause) { }
    }

    /// <summary>
    /// One instance of libzawa, free of Unity. Process is for the audio thread, and the rest for any other.
    /// Once it is disposed, Process gives silence.
    /// </summary>
    public sealed class ZawaLibrary : IDisposable
    {
        const string Library = "libzawa";
        const int TextSize = 8192;

        readonly IntPtr handle;
        readonly int channels;
        readonly object talking = new object(); // keeps a refusal and its cause together
        readonly byte[] text = new byte[TextSize];
        int callers; // that are inside the library
        int closed;

        /// <summary>Builds the scene, which can take a second or two. The preset is a name or the path of a file.</summary>
        /// <param name="offline">Whether Process waits for the physics, as it should when no sound card sets the pace.</param>
        public ZawaLibrary(string preset, int rate, int channels, bool offline = false)
        {
            this.channels = channels;
            handle = zawa_open(Encode(preset ?? ""), rate, channels, offline ? 1 : 0, text, (UIntPtr)TextSize);
            if (handle == IntPtr.Zero) throw new ZawaException(Decode(text));
        }

        /// <summary>Returns a message of numbers and strings as a score would have it, whatever the user's language.</summary>
        public static string Line(string address, params object[] args)
        {
            return string.Join(" ", args.Select(Word).Prepend(address));
        }

        /// <summary>Sends one message, such as "/wind/strength 12", and waits until it has been taken.</summary>
        public void Send(string message) => Talk(() => zawa_send(handle, Encode(message)));

        /// <summary>Returns the value at an address.</summary>
        public string Ask(string address) => Talk(() => zawa_ask(handle, Encode(address), text, (UIntPtr)TextSize));

        /// <summary>Fills interleaved frames, and returns false if some of the sound is lost. It never allocates or locks.</summary>
        public bool Process(float[] sound)
        {
            var open = Enter();
            var whole = open && zawa_process(handle, sound, sound.Length / channels) == 0;
            Leave();
            if (!open) Array.Clear(sound, 0, sound.Length);
            return whole;
        }

        /// <summary>The wind at the listener, gusts included, in m/s.</summary>
        public (float X, float Y, float Z) Wind
        {
            get
            {
                var wind = new Triple();
                if (Enter()) zawa_wind(handle, out wind);
                Leave();
                return (wind.x, wind.y, wind.z);
            }
        }

        /// <summary>Waits for the calls that are under way, and ends the process.</summary>
        public void Dispose()
        {
            if (Interlocked.Exchange(ref closed, 1) == 1) return;
            while (Volatile.Read(ref callers) > 0) Thread.Sleep(1);
            zawa_close(handle);
        }

        bool Enter()
        {
            Interlocked.Increment(ref callers);
            return Volatile.Read(ref closed) == 0;
        }

        void Leave() => Interlocked.Decrement(ref callers);

        string Talk(Func<int> call)
        {
            lock (talking)
            {
                try
                {
                    if (!Enter()) throw new ObjectDisposedException(nameof(ZawaLibrary));
                    if (call() == 0) return Decode(text);
                    zawa_error(handle, text, (UIntPtr)TextSize);
                    throw new ZawaException(Decode(text));
                }
                finally
                {
                    Leave();
                }
            }
        }

        static string Word(object arg)
        {
            if (arg is string) return "\"" + arg + "\"";
            return Convert.ToDouble(arg, CultureInfo.InvariantCulture).ToString("0.#######", CultureInfo.InvariantCulture);
        }

        static byte[] Encode(string text) => Encoding.UTF8.GetBytes(text + "\0");

        static string Decode(byte[] text) => Encoding.UTF8.GetString(text, 0, Array.IndexOf(text, (byte)0));

        [StructLayout(LayoutKind.Sequential)]
        struct Triple { public float x, y, z; }

        [DllImport(Library)] static extern IntPtr zawa_open(byte[] preset, int rate, int channels, int offline, [Out] byte[] error, UIntPtr size);
        [DllImport(Library)] static extern int zawa_send(IntPtr zawa, byte[] message);
        [DllImport(Library)] static extern int zawa_ask(IntPtr zawa, byte[] address, [Out] byte[] answer, UIntPtr size);
        [DllImport(Library)] static extern void zawa_error(IntPtr zawa, [Out] byte[] error, UIntPtr size);
        [DllImport(Library)] static extern int zawa_process(IntPtr zawa, [Out] float[] sound, int frames);
        [DllImport(Library)] static extern void zawa_wind(IntPtr zawa, out Triple wind);
        [DllImport(Library)] static extern void zawa_close(IntPtr zawa);
    }
}
