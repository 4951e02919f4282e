using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Threading;
using UnityEngine;

namespace Zawa
{
    /// <summary>Plays a tree through the AudioSource beside it, and so through the game's mixer. It needs no running node.</summary>
    [AddComponentMenu("Audio/Zawa Source")]
    [DisallowMultipleComponent]
    [RequireComponent(typeof(AudioSource))]
    public sealed class ZawaSource : ZawaBehaviour
    {
        [Header("Scene")]
        [Tooltip("A preset's name, or a .toml file under StreamingAssets. It is read when the component is enabled.")]
        public string preset = "broadleaf";

        [Tooltip("Another number gives another tree and other gusts.")]
        [Min(0)] public int seed = 1;

        readonly Dictionary<string, float[]> held = new Dictionary<string, float[]>();
        BlockingCollection<string> messages; // null while the component is disabled
        Thread sender;
        AudioClip carrier;
        volatile ZawaLibrary library; // null until the scene is built
        float[] sound;
        int channels;

        /// <summary>Whether the scene has been built. Messages that are sent before then wait for it.</summary>
        public bool IsReady => library != null;

        /// <summary>Sends one message of numbers and strings. It does not wait, and a refusal is logged.</summary>
        public void Send(string address, params object[] args)
        {
            messages?.Add(ZawaLibrary.Line(address, args));
            if (address != "/preset") return;
            held.Clear(); // the preset has a wind, a listener and plants of its own
            PlantOtherTrees();
        }

        protected override void Tell(string address, params object[] args) => Send(address, args);

        protected override void Hold(string address, params float[] values)
        {
            float[] before;
            if (held.TryGetValue(address, out before) && before.SequenceEqual(values)) return;
            held[address] = values;
            Send(address, values.Cast<object>().ToArray());
        }

        void OnEnable()
        {
            CheckZones();
            Open();
            AudioSettings.OnAudioConfigurationChanged += Reopen;
        }

        void OnDisable()
        {
            AudioSettings.OnAudioConfigurationChanged -= Reopen;
            Close();
        }

        // Late, so that the camera has moved.
        void LateUpdate()
        {
            SendScene();
            var wind = library?.Wind;
            TakeWind(wind.HasValue ? new Vector3(wind.Value.X, wind.Value.Y, wind.Value.Z) : (Vector3?)null);
        }

        // The source plays a clip of ones, so what arrives here is its volume.
        void OnAudioFilterRead(float[] data, int dataChannels)
        {
            var open = library;
            if (open == null || dataChannels != channels)
            {
                Array.Clear(data, 0, data.Length);
                return;
            }
            if (sound.Length != data.Length) sound = new float[data.Length]; // only if Unity strays from its own block size
            open.Process(sound);
            for (var frame = 0; frame < data.Length; frame += channels)
            {
                var volume = Math.Max(data[frame], data[frame + Math.Min(1, channels - 1)]);
                for (var i = frame; i < frame + channels; i++) data[i] = sound[i] * volume;
            }
        }

        void Open()
        {
            int rate = AudioSettings.outputSampleRate, block, blocks;
            AudioSettings.GetDSPBufferSize(out block, out blocks);
            channels = ChannelsOf(AudioSettings.speakerMode);
            sound = new float[block * channels];
            var scene = preset.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? Path.Combine(Application.streamingAssetsPath, preset) : preset;
            var queue = messages = new BlockingCollection<string>();
            Send("/host/seed", seed);
            PlantOtherTrees();
            sender = new Thread(() => Serve(scene, rate, queue)) { IsBackground = true, Name = "zawa" };
            sender.Start();

            carrier = AudioClip.Create("zawa", block, 2, rate, false);
            carrier.SetData(Enumerable.Repeat(1f, 2 * block).ToArray(), 0);
            var source = GetComponent<AudioSource>();
            source.clip = carrier;
            source.loop = true;
            source.spatialBlend = 0; // zawa places each leaf itself
            source.Play();
        }

        // A thread of its own keeps the game from waiting for a scene to be built.
        void Serve(string scene, int rate, BlockingCollection<string> queue)
        {
            try
            {
                library = new ZawaLibrary(scene, rate, channels);
            }
            catch (Exception e) when (e is ZawaException || e is DllNotFoundException)
            {
                Debug.LogError($"zawa: cannot start: {e.Message}", this);
            }
            foreach (var message in queue.GetConsumingEnumerable())
            {
                try
                {
                    if (!queue.IsAddingCompleted) library?.Send(message);
                }
                catch (ZawaException e)
                {
                    Debug.LogWarning($"zawa: {e.Message}", this);
                }
            }
            library?.Dispose();
            library = null;
        }

        void Close()
        {
            var source = GetComponent<AudioSource>();
            source.Stop();
            source.clip = null; // without this component, the ones would reach the speakers
            Destroy(carrier);
            messages.CompleteAdding();
            messages = null;
            sender.Join();
            held.Clear();
        }

        void Reopen(bool deviceWasChanged)
        {
            Close();
            Open();
        }

        static int ChannelsOf(AudioSpeakerMode mode)
        {
            switch (mode)
            {
                case AudioSpeakerMode.Mono: return 1;
                case AudioSpeakerMode.Quad: return 4;
                case AudioSpeakerMode.Surround: return 5;
                case AudioSpeakerMode.Mode5point1: return 6;
                case AudioSpeakerMode.Mode7point1: return 8;
                default: return 2;
            }
        }
    }
}
