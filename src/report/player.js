// The button and the slider of an animation. `times` has one for each frame.
function makePlayer(times, interval, drawFrame) {
  const [play, slider, time] = ["play", "slider", "time"].map((id) => document.getElementById(id));
  const show = () => {
    drawFrame(Number(slider.value));
    time.value = `t = ${times[slider.value]}`;
  };
  let timer = null;
  const setPlaying = (playing) => {
    clearInterval(timer);
    timer = playing ? setInterval(() => {
      slider.value = (Number(slider.value) + 1) % times.length;
      show();
    }, interval) : null;
    play.textContent = playing ? "Pause" : "Play";
  };
  slider.max = times.length - 1;
  slider.oninput = () => {
    setPlaying(false);
    show();
  };
  play.onclick = () => setPlaying(timer === null);
  show();
}
