using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Linq;
using System.Net;
using System.Net.Sockets;

namespace Zawa
{
    /// <summary>
    /// A link to a zawa node, free of Unity. It starts no thread and never waits: call Poll once a frame.
    /// The node may start before or after it, or start again.
    /// </summary>
    public sealed class ZawaClient : IDisposable
    {
        const int NewsRate = 30; // Hz
        const double Renewal = 1; // s; the node forgets a subscriber after 10
        const double LongestSilence = 2; // s
        const int MostPacketsInAPoll = 1024;

        readonly Socket socket;
        readonly int localPort;
        readonly Stopwatch clock = Stopwatch.StartNew();
        readonly Dictionary<string, float[]> settings = new Dictionary<string, float[]>();
        readonly byte[] packet = new byte[1500];
        readonly List<float> numbers = new List<float>();
        double renewAt, heardAt = double.NegativeInfinity;
        bool isClosed;

        /// <summary>Whether the node has been heard from lately.</summary>
        public bool IsConnected => Now - heardAt < LongestSilence;

        /// <summary>The wind at the listener, gusts included, in m/s.</summary>
        public (float X, float Y, float Z) Wind { get; private set; }

        /// <summary>The output's RMS level in dBFS.</summary>
        public float Level { get; private set; } = -120;

        /// <summary>Leaf hits a second.</summary>
        public float HitRate { get; private set; }

        /// <summary>Each strike, by whatever hand, with its place in metres and its velocity from 0 to 1.</summary>
        public event Action<(float X, float Y, float Z), float> Struck;

        /// <summary>Each limb that breaks, with its place and its diameter in metres.</summary>
        public event Action<(float X, float Y, float Z), float> Broke;

        /// <summary>The node has been found, or has changed its preset, and may lack what Send told it before.</summary>
        public event Action SceneStarted;

        double Now => clock.Elapsed.TotalSeconds;

        /// <exception cref="SocketException">The host is unknown.</exception>
        public ZawaClient(string host = "127.0.0.1", int port = 9292)
        {
            // IPv4 comes first, since that is where the node listens unless told otherwise.
            var address = Dns.GetHostAddresses(host).OrderBy(a => a.AddressFamily != AddressFamily.InterNetwork).First();
            socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.Connect(address, port);
            socket.Blocking = false;
            localPort = ((IPEndPoint)socket.LocalEndPoint).Port;
        }

        /// <summary>Sends one message of numbers and strings. It is lost if the node is away.</summary>
        public void Send(string address, params object[] args)
        {
            if (isClosed) return;
            var message = Osc.Encode(address, args);
            SocketError ignored;
            socket.Send(message, 0, message.Length, SocketFlags.None, out ignored);
        }

        /// <summary>Holds a parameter at a value. It is sent when it changes, and again each second in case it was lost.</summary>
        public void Set(string address, params float[] values)
        {
            float[] held;
            if (settings.TryGetValue(address, out held) && held.SequenceEqual(values)) return;
            settings[address] = values.ToArray();
            Send(address, values.Cast<object>().ToArray());
        }

        /// <summary>Renews the subscription, and takes in what the node has sent. Events are raised from here.</summary>
        public void Poll()
        {
            if (Now >= renewAt)
            {
                renewAt = Now + Renewal;
                Send("/subscribe", NewsRate, localPort);
                SendSettings();
            }
            for (var i = 0; i < MostPacketsInAPoll && !isClosed && socket.Poll(0, SelectMode.SelectRead); i++)
            {
                SocketError error; // a refused port only means that the node is away
                var size = socket.Receive(packet, 0, packet.Length, SocketFlags.None, out error);
                if (error == SocketError.Success) Hear(Osc.Decode(packet, size, numbers));
            }
        }

        public void Dispose()
        {
            Send("/unsubscribe", localPort);
            isClosed = true;
            socket.Close();
        }

        void SendSettings()
        {
            foreach (var setting in settings) Send(setting.Key, setting.Value.Cast<object>().ToArray());
        }

        void Hear(string address)
        {
            if (address == "/state/wind" && numbers.Count >= 4)
            {
                Wind = (numbers[1], numbers[2], numbers[3]);
                heardAt = Now;
            }
            if (address == "/state/level" && numbers.Count >= 1) Level = numbers[0];
            if (address == "/state/hits" && numbers.Count >= 1) HitRate = numbers[0];
            if (address == "/state/strike" && numbers.Count >= 4) Struck?.Invoke((numbers[1], numbers[2], numbers[3]), numbers[0]);
            if (address == "/state/break" && numbers.Count >= 4) Broke?.Invoke((numbers[1], numbers[2], numbers[3]), numbers[0]);
            if (address == "/preset") // told to each new subscriber, and at each change
            {
                SendSettings();
                SceneStarted?.Invoke();
            }
        }
    }
}
