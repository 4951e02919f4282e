// Writes a rising wind in an oak, and a knock on its trunk, as raw stereo floats.
//
//	cc gust.c $(pkg-config --cflags --libs zawa) -o gust
//	./gust | play -t f32 -r 48000 -c 2 -
//
// A game opens with offline = 0, and calls zawa_process from its audio callback.
#include <stdio.h>
#include <zawa.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum { RATE = 48000, CHANNELS = 2, BLOCK = 480, SECONDS = 4 };

static void send_line(zawa *tree, const char *message)
{
	if (zawa_send(tree, message) == 0) return;
	char error[256];
	zawa_error(tree, error, sizeof error);
	fprintf(stderr, "%s\n", error);
}

int main(int argc, char **argv)
{
#ifdef _WIN32
	_setmode(_fileno(stdout), _O_BINARY);
#endif
	char error[256];
	zawa *tree = zawa_open(argc > 1 ? argv[1] : "oak", RATE, CHANNELS, 1, error, sizeof error);
	if (!tree) {
		fprintf(stderr, "%s\n", error);
		return 1;
	}
	send_line(tree, "/wind/strength 3");
	send_line(tree, "/ramp /wind/strength 14 3");
	for (int frame = 0; frame < SECONDS * RATE; frame += BLOCK) {
		float sound[BLOCK * CHANNELS], wind[3];
		if (frame == RATE) send_line(tree, "/strike 0.9");
		zawa_process(tree, sound, BLOCK);
		fwrite(sound, sizeof sound, 1, stdout);
		zawa_wind(tree, wind);
		if (frame % RATE == 0) fprintf(stderr, "%d s: the wind blows %.1f m/s to the right\n", frame / RATE, wind[0]);
	}
	zawa_close(tree);
	return 0;
}
